/** Downloads the wasm, and the colour bar's fonts once a bar is shown. All views share them. */

import init, { set_fonts } from "./wasm/splinecast.js";

/** Bundlers find the files by this form. */
const BESIDE_MODULE = {
  wasm: new URL("./wasm/splinecast_bg.wasm", import.meta.url),
  text: new URL("./wasm/Ubuntu-Light.ttf", import.meta.url),
  signs: new URL("./wasm/Hack-Regular.ttf", import.meta.url),
};

let addresses = BESIDE_MODULE;

async function download(address: URL): Promise<Response> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address.href} gives the status ${response.status}`);
  if (response.headers.get("content-type")?.startsWith("text/html")) {
    throw new Error(`${address.href} gives a web page: set the option assets, or in Vite list splinecast in optimizeDeps.exclude`);
  }
  return response;
}

/** Runs `load` until it has once succeeded. */
function once<Args extends unknown[]>(what: string, load: (...args: Args) => Promise<void>): (...args: Args) => Promise<void> {
  let loading: Promise<void> | undefined;
  return (...args) =>
    (loading ??= load(...args).catch((cause: Error) => {
      loading = undefined;
      throw new Error(`splinecast's ${what} could not be loaded: ${cause.message}`, { cause });
    }));
}

export const loadWasm = once("wasm", async (folder?: string | URL) => {
  const inFolder = (name: string): URL => new URL(`${String(folder).replace(/\/$/, "")}/${name}`, document.baseURI);
  addresses = BESIDE_MODULE;
  if (folder !== undefined) {
    addresses = { wasm: inFolder("splinecast_bg.wasm"), text: inFolder("Ubuntu-Light.ttf"), signs: inFolder("Hack-Regular.ttf") };
  }
  await init({ module_or_path: await download(addresses.wasm) });
});

export const loadFonts = once("fonts", async () => {
  const bytes = async (address: URL): Promise<Uint8Array> => new Uint8Array(await (await download(address)).arrayBuffer());
  set_fonts(...(await Promise.all([bytes(addresses.text), bytes(addresses.signs)])));
});
