/** Draws splines on a canvas, with WebGPU or else on the CPU. Start at {@link attach}. */

import { loadWasm, loadWorker } from "./assets.js";
import { linkHere } from "./link.js";
import { reasonAgainstGpu } from "./renderer.js";
import type { AttachOptions, OptionInfo } from "./types.js";
import { type Result, View } from "./view.js";
import { colormap_names, option_list } from "./wasm/splinecast.js";
import { Workers } from "./workers.js";

export type * from "./types.js";
export type { Result, View };

const attached = new WeakSet<HTMLCanvasElement>();

/** Makes a view that draws on this canvas until it is disposed of. */
export function attach(canvas: HTMLCanvasElement, options?: AttachOptions & { worker?: false }): Promise<View>;
/** Makes a view that reads and draws in a worker. Its calls give promises. */
export function attach(canvas: HTMLCanvasElement, options: AttachOptions & { worker: true }): Promise<View<true>>;
export async function attach(canvas: HTMLCanvasElement, options: AttachOptions & { worker?: boolean } = {}): Promise<View<boolean>> {
  const { backend: wanted = "auto", navigation = true, worker = false, assets, frameBudget, ...initial } = options;
  if (canvas?.localName !== "canvas") throw new TypeError("attach needs a canvas element");
  if (!["auto", "gpu", "cpu"].includes(wanted)) {
    throw new TypeError(`backend is ${JSON.stringify(wanted)}, but must be one of auto, gpu, cpu`);
  }
  if (attached.has(canvas)) throw new Error("the canvas already has a view: dispose of that first");
  attached.add(canvas);
  let view: View<boolean> | undefined;
  try {
    const [module, script, fallbackReason] = await Promise.all([
      loadWasm(assets),
      worker ? loadWorker() : null,
      wanted === "cpu" ? null : reasonAgainstGpu(wanted),
    ]);
    if (fallbackReason !== null && wanted === "gpu") throw new Error(fallbackReason);
    if (fallbackReason !== null) console.warn(`splinecast draws on the CPU: ${fallbackReason}`);
    const backend = fallbackReason === null ? wanted : "cpu";
    view = new View(canvas, {
      link: (emit) => (script === null ? linkHere(backend, emit) : new Workers({ script, module }, backend, emit)),
      onCpu: backend === "cpu",
      fallbackReason,
      navigation,
      onDispose: () => attached.delete(canvas),
    });
    if (frameBudget !== undefined) await view.setFrameBudget(frameBudget);
    await view.setOptions(initial);
    await view.connect();
    return view;
  } catch (error) {
    view?.dispose();
    attached.delete(canvas);
    throw error;
  }
}

/** The names that the option `colormap` takes. */
export async function colormaps(): Promise<string[]> {
  await loadWasm();
  return colormap_names();
}

/** Every option of `setOptions` and of `open`, for a host that builds controls. */
export async function optionList(): Promise<OptionInfo[]> {
  await loadWasm();
  return option_list() as OptionInfo[];
}
