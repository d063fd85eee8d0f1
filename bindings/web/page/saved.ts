/**
 * The page as one file that needs no server.
 *
 * All that goes into it is in base 64, so no name can end an element or start a script.
 */

import type { Asset, Options, Pose } from "../lib/splinecast.js";
import type { Settings } from "./fields.js";
import type { Surrounding } from "./surroundings.js";

/** What a page shows. Without files it shows the demo. */
export interface State {
  demo: string;
  files: File[];
  reading: Settings;
  controls: Settings;
  viewpoint: Options;
  pose: Pose | null;
}

export type SavedState = State & { surroundings: Surrounding[] };

/** It stands for the files by their names. */
type Written = State & { names: string[]; surroundings: (Omit<Surrounding, "file"> & { name: string })[] };

/** A multiple of 3, whose base 64 has no padding. Browsers limit the length of one string or address. */
const BLOCK_BYTES = 3 * 2 ** 21;
const FONTS: Asset[] = ["Ubuntu-Light.ttf", "Hack-Regular.ttf"];
/** How long a save waits for the fonts, in milliseconds. */
const FONT_PATIENCE = 5000;

/** The markup before any script has changed it. */
const PRISTINE = document.documentElement.cloneNode(true) as HTMLElement;
for (const block of PRISTINE.querySelectorAll("[data-name]")) block.remove();

export const isSaved = document.querySelector("[data-name]") !== null;

function addressOf(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(reader.error?.message));
    reader.readAsDataURL(blob);
  });
}

async function download(address: string, signal?: AbortSignal): Promise<Blob> {
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error(`${address} gives the status ${response.status}`);
  return response.blob();
}

async function embedded(name: string): Promise<Blob> {
  const blocks: Blob[] = [];
  for (const { textContent } of document.querySelectorAll(`[data-name="${name}"]`)) blocks.push(await download(textContent));
  if (blocks.length === 0) throw new Error(`this saved page does not hold ${name}`);
  return new Response(new Blob(blocks).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** One of the package's files, from this page or from its server. */
export function asset(name: Asset, signal?: AbortSignal): Promise<Blob> {
  return isSaved ? embedded(name) : download(`lib/wasm/${name}`, signal);
}

export async function savedState(): Promise<SavedState> {
  const { names, surroundings, ...state } = JSON.parse(await (await embedded("state")).text()) as Written;
  const fileAt = async (name: string, index: number): Promise<File> => new File([await embedded(`file-${index}`)], name);
  const withFiles = surroundings.map(async ({ name, ...item }, index) => ({ ...item, file: await fileAt(name, names.length + index) }));
  return { ...state, files: await Promise.all(names.map(fileAt)), surroundings: await Promise.all(withFiles) };
}

async function blocksOf(name: string, content: Blob, signal: AbortSignal, onRead: (bytes: number) => void): Promise<Blob[]> {
  const meter = new TransformStream<Uint8Array, BufferSource>({
    async transform(chunk, controller) {
      onRead(chunk.length);
      controller.enqueue(chunk as BufferSource);
      // Packing takes the page's thread, so input gets a turn between the chunks.
      await new Promise((resolve) => setTimeout(resolve));
    },
  });
  const stream = content.stream().pipeThrough(meter, { signal }).pipeThrough(new CompressionStream("gzip"));
  const packed = await new Response(stream).blob();
  const blocks: Blob[] = [];
  for (let start = 0; start < packed.size; start += BLOCK_BYTES) {
    signal.throwIfAborted();
    const address = await addressOf(packed.slice(start, start + BLOCK_BYTES));
    blocks.push(new Blob([`<script type="text/plain" data-name="${name}">`, address, "</script>\n"]));
  }
  return blocks;
}

/** The markup, with its script and its style sheet inside it, and no leave to reach the network. */
async function standalone(): Promise<string> {
  const root = PRISTINE.cloneNode(true) as HTMLElement;
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join("");
  const policy = `default-src 'none'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'; style-src data:; img-src data:; connect-src data: blob:; worker-src blob:; form-action 'none'`;
  root.querySelector("#policy")?.setAttribute("content", policy);
  root.querySelector("#script")?.setAttribute("nonce", nonce);
  for (const [id, attribute, type] of [["script", "src", "text/javascript"], ["style", "href", "text/css"]] as const) {
    const link = root.querySelector(`#${id}`);
    const content = await download(link?.getAttribute(attribute) ?? "");
    link?.setAttribute(attribute, await addressOf(new Blob([content], { type: `${type};charset=utf-8` })));
  }
  return `<!doctype html>\n${root.outerHTML}`;
}

/** `report` hears what share is done. A page without the fonts still shows the curves, so it does not wait long for them. */
export async function savedPage({ files, surroundings, ...state }: SavedState, signal: AbortSignal, report: (share: number) => void): Promise<Blob> {
  const listed = surroundings.map(({ file: { name }, ...item }) => ({ ...item, name }));
  const written = JSON.stringify({ ...state, names: files.map(({ name }) => name), surroundings: listed });
  const contents = new Map<string, Blob>([["state", new Blob([written])]]);
  for (const name of ["splinecast_bg.wasm", "worker.js"] as const) contents.set(name, await asset(name, signal));
  const patience = AbortSignal.timeout(FONT_PATIENCE);
  await Promise.allSettled(FONTS.map(async (name) => contents.set(name, await asset(name, patience))));
  [...files, ...surroundings.map(({ file }) => file)].forEach((file, index) => contents.set(`file-${index}`, file));

  const total = [...contents.values()].reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const blocks: Blob[] = [];
  for (const [name, content] of contents) blocks.push(...(await blocksOf(name, content, signal, (bytes) => report((done += bytes) / total))));
  const markup = await standalone();
  const end = markup.lastIndexOf("</body>");
  return new Blob([markup.slice(0, end), ...blocks, markup.slice(end)], { type: "text/html" });
}
