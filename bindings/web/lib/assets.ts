/** Downloads the package's files, each when it is first needed. All views share them. */

import type { Asset, Assets } from "./types.js";
import init from "./wasm/splinecast.js";

/** Bundlers find the files by this form. It waits for a call, since some of their formats have no `import.meta`. */
function besideModule(name: Asset): URL {
  if (!import.meta.url) throw new Error("this bundle does not know its own address: set the option assets");
  return {
    "splinecast_bg.wasm": new URL("./wasm/splinecast_bg.wasm", import.meta.url),
    "worker.js": new URL("./wasm/worker.js", import.meta.url),
    "Ubuntu-Light.ttf": new URL("./wasm/Ubuntu-Light.ttf", import.meta.url),
    "Hack-Regular.ttf": new URL("./wasm/Hack-Regular.ttf", import.meta.url),
  }[name];
}

let source: Assets | undefined;

async function download(name: Asset): Promise<Blob> {
  if (typeof source === "function") return source(name);
  const address = source === undefined ? besideModule(name) : new URL(`${String(source).replace(/\/$/, "")}/${name}`, document.baseURI);
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.href} gives the status ${response.status}`);
  if (response.headers.get("content-type")?.startsWith("text/html")) {
    throw new Error(`${address.href} gives a web page: set the option assets, or in Vite list splinecast in optimizeDeps.exclude`);
  }
  return response.blob();
}

/** Runs `load` until it has once succeeded. */
function once<Args extends unknown[], T>(what: string, load: (...args: Args) => Promise<T>): (...args: Args) => Promise<T> {
  let loading: Promise<T> | undefined;
  return (...args) =>
    (loading ??= load(...args).catch((cause: Error) => {
      loading = undefined;
      throw new Error(`splinecast's ${what} could not be loaded: ${cause.message}`, { cause });
    }));
}

/** Starts the wasm on this thread, and gives its compiled code, which workers share. */
export const loadWasm = once("wasm", async (assets?: Assets) => {
  source = assets;
  const module = await WebAssembly.compile(await (await download("splinecast_bg.wasm")).arrayBuffer());
  await init({ module_or_path: module });
  return module;
});

/** Gives an address of the page's own origin, since a worker starts from no other. */
export const loadWorker = once("worker", async () =>
  URL.createObjectURL(new Blob([await download("worker.js")], { type: "text/javascript" })),
);

export type Fonts = [text: Uint8Array, signs: Uint8Array];

export const loadFonts = once("fonts", (): Promise<Fonts> => {
  const bytes = async (name: Asset): Promise<Uint8Array> => new Uint8Array(await (await download(name)).arrayBuffer());
  return Promise.all([bytes("Ubuntu-Light.ttf"), bytes("Hack-Regular.ttf")]);
});
