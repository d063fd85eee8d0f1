/**
 * Makes a stage's pictures, with WebGPU or on the CPU.
 *
 * A canvas keeps the first kind of context that it gives. So WebGPU draws off screen, and the page's canvas
 * is a 2D one that takes a copy: the CPU can take over at any time, and the picture outlives a device.
 */

import { Device, Exporter, Painter, type Shot, type Stage } from "./wasm/splinecast.js";

export type Backend = "auto" | "gpu" | "cpu";

/** A frame that has cost this many devices is given up. */
const MOST_LOSSES = 3;
/** In milliseconds. */
const NUDGE_INTERVAL = 4;

interface Gpu {
  device: Device;
  painter: Painter;
  canvas: OffscreenCanvas;
}

export type Frame = ImageBitmap | ImageData;

export interface RendererEvents {
  /** `share` is that of the curves which it shows. */
  onFrame(frame: Frame, share: number): void;
  onFallback(reason: string): void;
  /** Hears what share of a frame on the CPU is done, and tells whether to give the frame up. */
  onProgress(share: number): boolean;
}

/** Why `auto` should take the CPU, or `gpu` must fail. It is `null` if WebGPU is worth a try. */
export async function reasonAgainstGpu(backend: Backend): Promise<string | null> {
  if (!("gpu" in navigator && navigator.gpu)) {
    return isSecureContext ? "this browser has no WebGPU" : "WebGPU needs a page from HTTPS or localhost";
  }
  if (backend !== "auto") return null;
  const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  if (!adapter) return "WebGPU offers no adapter";
  return adapter.info?.isFallbackAdapter ? "WebGPU has only a software driver, which is slower" : null;
}

async function openGpu(): Promise<Gpu> {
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
  #backend: Backend;
  #events: RendererEvents;
  #gpu: Gpu | undefined;
  #connecting: Promise<void> | undefined;
  #scratch: OffscreenCanvasRenderingContext2D | null = null;
  #losses = 0;
  /** Whether the painter has drawn the last frame, and with all the curves. */
  #canPick = false;
  #disposed = false;

  constructor(backend: Backend, events: RendererEvents) {
    this.#backend = backend;
    this.#events = events;
  }

  /** Opens a device unless one is open, or the CPU draws. */
  async connect(): Promise<void> {
    if (this.#gpu?.device.is_lost()) this.#disconnect();
    if (this.#gpu || this.#backend === "cpu") return;
    await (this.#connecting ??= this.#open().finally(() => (this.#connecting = undefined)));
  }

  /** A moving view may get a preview. The result tells whether another frame of the same curves would look better. */
  async draw(stage: Stage, isMoving: boolean): Promise<boolean> {
    await this.connect();
    if (this.#disposed) return false;
    const gpu = this.#gpu;
    const shot = isMoving ? stage.preview() : stage.shot();
    const { share } = shot;
    const hasContext = shot.has_context();
    const start = performance.now();
    const show = (frame: Frame): void => {
      stage.record(share, performance.now() - start);
      this.#events.onFrame(frame, share);
    };
    this.#canPick = share === 1 && !hasContext;
    // Among surfaces, a preview on the GPU would replace the whole scene's upload.
    if (!gpu || (hasContext && share < 1)) {
      const picture = shot.draw((done: number) => share === 1 && this.#events.onProgress(done));
      if (picture) show(picture);
      return false;
    }
    const drawn = hasContext ? this.export((exporter) => exporter.frame(shot) as Promise<Frame>) : this.#submit(shot, stage.has_text(), gpu);
    const outcome = await drawn.catch((error: Error) => error);
    if (this.#disposed) return false;
    const isLost = outcome === null || gpu !== this.#gpu || gpu.device.is_lost();
    if (!isLost && !(outcome instanceof Error)) {
      const isUnfinished = !hasContext && gpu.painter.needs_another_frame();
      if (!isUnfinished) this.#losses = 0;
      show(outcome);
      return isUnfinished;
    }
    // After an error the device holds invalid objects, so the next frame takes a new one.
    if (gpu === this.#gpu) this.#disconnect();
    // If the CPU refuses the frame too, the GPU is not at fault.
    if (!isLost && this.#backend === "auto") stage.shot().draw(() => false);
    if (!isLost || ++this.#losses >= MOST_LOSSES) {
      this.#losses = 0;
      this.#fallBack(isLost ? new Error("the GPU device is lost whenever it draws") : (outcome as Error));
    }
    return true;
  }

  /** Searches the last frame. Without a device, the CPU searches. */
  async pick(stage: Stage, x: number, y: number, radius: number, onGpu: boolean): Promise<unknown> {
    const gpu = onGpu && this.#canPick ? this.#gpu : undefined;
    try {
      if (gpu && !gpu.device.is_lost()) return await this.#nudged<unknown>(gpu.painter.pick(x, y, radius));
    } catch {
      // If the question is at fault, the CPU refuses it too.
    }
    return this.#disposed ? null : (stage.pick(x, y, radius) as unknown);
  }

  /** Runs work that is not for the canvas, on the canvas's own device. */
  async export<T>(work: (exporter: Exporter) => Promise<T>): Promise<T> {
    // Work that starts at once sees the curves as they are at this call.
    if (this.#backend !== "cpu" && this.#gpu?.device.is_lost() !== false) await this.connect();
    if (this.#disposed) throw new Error("the view has been disposed of");
    const exporter = this.#gpu?.device.exporter(this.#backend === "auto") ?? new Exporter();
    try {
      return await this.#nudged(work(exporter));
    } finally {
      exporter.free();
    }
  }

  dispose(): void {
    this.#disposed = true;
    this.#disconnect();
  }

  /** It gives `null` if the device is found lost. */
  async #submit(shot: Shot, isAnnotated: boolean, { painter, canvas }: Gpu): Promise<Frame | null> {
    const finished = painter.draw(shot) as Promise<boolean>;
    let picture: ImageBitmap | undefined;
    try {
      picture = canvas.transferToImageBitmap();
    } catch (error) {
      // The frame's own error, or the loss of its device, says why the canvas has no picture.
      if (await finished) throw error;
    }
    if (!(await this.#nudged(finished)) || !picture || this.#gpu?.painter !== painter) return null;
    return isAnnotated ? painter.annotated(this.#pixelsOf(picture)) : picture;
  }

  #pixelsOf(picture: ImageBitmap): ImageData {
    const { width, height } = picture;
    const context = (this.#scratch ??= new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true }));
    if (!context) throw new Error("the browser has no memory for the picture");
    Object.assign(context.canvas, { width, height });
    context.drawImage(picture, 0, 0);
    picture.close();
    return context.getImageData(0, 0, width, height);
  }

  /** Firefox looks for finished work only every 100 ms, and whenever something is submitted. */
  async #nudged<T>(work: Promise<T>): Promise<T> {
    const timer = this.#gpu && navigator.userAgent.includes("Firefox") ? setInterval(() => this.#gpu?.device.nudge(), NUDGE_INTERVAL) : undefined;
    try {
      return await work;
    } finally {
      clearInterval(timer);
    }
  }

  async #open(): Promise<void> {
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
    this.#events.onFallback(error.message);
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
