/** Draws splines on a canvas, with WebGPU or else on the CPU. Start at {@link attach}. */

import { loadWasm } from "./assets.js";
import { Renderer } from "./renderer.js";
import type { AttachOptions } from "./types.js";
import { View } from "./view.js";
import { Stage, colormap_names } from "./wasm/splinecast.js";

export type * from "./types.js";
export type { View };

const attached = new WeakSet<HTMLCanvasElement>();

/** Makes a view that draws on this canvas until it is disposed of. */
export async function attach(canvas: HTMLCanvasElement, options: AttachOptions = {}): Promise<View> {
  const { backend = "auto", navigation = true, assets, ...initial } = options;
  if (canvas?.localName !== "canvas") throw new TypeError("attach needs a canvas element");
  if (!["auto", "gpu", "cpu"].includes(backend)) {
    throw new TypeError(`backend is ${JSON.stringify(backend)}, but must be one of auto, gpu, cpu`);
  }
  if (attached.has(canvas)) throw new Error("the canvas already has a view: dispose of that first");
  attached.add(canvas);
  let view: View | undefined;
  try {
    await loadWasm(assets);
    const renderer = await Renderer.open(canvas, backend);
    view = new View(canvas, new Stage(), renderer, navigation, () => attached.delete(canvas));
    view.setOptions(initial);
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
