/**
 * Puts a stage's picture on the canvas.
 *
 * A canvas keeps the first kind of context that it gives. So WebGPU draws off screen, and the canvas
 * is a 2D one that takes a copy: the CPU can take over at any time, and the picture outlives a device.
 */

import { Device, Painter, type Stage } from "./wasm/splinecast.js";

export type Backend = "auto" | "gpu" | "cpu";

/** A frame that has cost this many devices is given up. */
const MOST_LOSSES = 3;

interface Gpu {
  device: Device;
  painter: Painter;
  canvas: OffscreenCanvas;
}

interface Patch {
  image: ImageData;
  x: number;
  y: number;
}

async function openGpu(): Promise<Gpu> {
  if (!("gpu" in navigator && navigator.gpu)) {
    throw new Error(isSecureContext ? "this browser has no WebGPU" : "WebGPU needs a page from HTTPS or localhost");
  }
  const canvas = new OffscreenCanvas(1, 1);
  let device: Device | undefined;
  try {
    device = await Device.open();
    return { device, painter: new Painter(device, canvas), canvas };
  } catch (cause) {
    device?.free();
    throw new Error(`WebGPU cannot be used: ${(cause as Error).message}`, { cause });
  }
}

export class Renderer {
  /** Why the CPU draws, if it was not asked for. */
  fallbackReason: string | null = null;
  isColorbarStale = true;
  onFallback: () => void = () => undefined;
  #backend: Backend;
  #context: CanvasRenderingContext2D;
  #gpu: Gpu | undefined;
  #colorbar: Patch | null = null;
  #losses = 0;
  #disposed = false;

  private constructor(context: CanvasRenderingContext2D, backend: Backend) {
    this.#context = context;
    this.#backend = backend;
  }

  static async open(canvas: HTMLCanvasElement, backend: Backend): Promise<Renderer> {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("the canvas already has another kind of context than 2d");
    const renderer = new Renderer(context, backend);
    await renderer.#connect();
    return renderer;
  }

  /** `auto` while it has not had to take the CPU. */
  get backend(): Backend {
    return this.#backend;
  }

  /** `prepare` runs just before the frame. The result tells whether another would look better. */
  async draw(stage: Stage, prepare: () => void): Promise<boolean> {
    if (this.#gpu?.device.is_lost()) this.#disconnect();
    if (!this.#gpu && this.#backend !== "cpu") await this.#connect();
    if (this.#disposed) return false;
    prepare();
    const gpu = this.#gpu;
    if (!gpu) {
      this.#context.putImageData(stage.draw(), 0, 0);
      return false;
    }
    const outcome = await this.#submit(stage, gpu).catch((error: Error) => error);
    if (this.#disposed) return false;
    const isLost = outcome === false || gpu.device.is_lost();
    if (outcome === true && !isLost) {
      const isUnfinished = gpu.painter.needs_another_frame();
      if (!isUnfinished) this.#losses = 0;
      return isUnfinished;
    }
    // After an error the device holds invalid objects, so the next frame takes a new one.
    this.#disconnect();
    // If the CPU refuses the frame too, the GPU is not at fault.
    if (!isLost && this.#backend === "auto") stage.draw();
    if (!isLost || ++this.#losses >= MOST_LOSSES) {
      this.#losses = 0;
      this.#fallBack(isLost ? new Error("the GPU device is lost whenever it draws") : (outcome as Error));
    }
    return true;
  }

  /** Searches the last frame. Without a device, the CPU searches. */
  async pick(stage: Stage, x: number, y: number, radius: number, onGpu: boolean): Promise<unknown> {
    const gpu = onGpu ? this.#gpu : undefined;
    try {
      if (gpu && !gpu.device.is_lost()) return (await gpu.painter.pick(x, y, radius)) as unknown;
    } catch {
      // If the question is at fault, the CPU refuses it too.
    }
    return this.#disposed ? null : (stage.pick(x, y, radius) as unknown);
  }

  dispose(): void {
    this.#disposed = true;
    this.#colorbar = null;
    this.#disconnect();
  }

  async #submit(stage: Stage, { painter, canvas }: Gpu): Promise<boolean> {
    if (this.isColorbarStale) this.#colorbar = painter.colorbar(stage) as Patch | null;
    this.isColorbarStale = false;
    const finished = painter.draw(stage.shot()) as Promise<boolean>;
    this.#context.clearRect(0, 0, canvas.width, canvas.height);
    this.#context.drawImage(canvas, 0, 0);
    if (this.#colorbar) this.#context.putImageData(this.#colorbar.image, this.#colorbar.x, this.#colorbar.y);
    return finished;
  }

  async #connect(): Promise<void> {
    if (this.#backend === "cpu") return;
    try {
      this.#gpu = await openGpu();
    } catch (error) {
      this.#fallBack(error as Error);
    }
    if (this.#disposed) this.#disconnect();
  }

  #fallBack(error: Error): void {
    if (this.#backend === "gpu") throw error;
    this.#backend = "cpu";
    this.fallbackReason = error.message;
    console.warn(`splinecast draws on the CPU: ${error.message}`);
    this.onFallback();
  }

  #disconnect(): void {
    const gpu = this.#gpu;
    this.#gpu = undefined;
    gpu?.device.free();
    try {
      gpu?.painter.free();
    } catch {
      // The browser has thrown during one of its calls, which has left it locked.
    }
  }
}
