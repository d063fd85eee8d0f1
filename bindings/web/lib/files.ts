/** From what a caller has to the library's curves. */

import type { ReadOptions, Source } from "./types.js";
import { Files } from "./wasm/splinecast.js";

/** The wasm has 4 GiB in all, for the bytes and their curves. */
const MOST_BYTES = 2 ** 30;

export interface Loaded {
  bytes: Uint8Array;
  name: string | undefined;
}

function nameOf(source: Source): string | undefined {
  return source instanceof File ? source.name : undefined;
}

/** It refuses what is no file's content, or is too large. */
export function sizeOf(source: Source): number {
  const size = source instanceof Blob ? source.size : source?.byteLength;
  if (typeof size !== "number") throw new TypeError("a file is given as its bytes: an ArrayBuffer, a typed array or a Blob");
  if (size > MOST_BYTES) throw new RangeError(`${nameOf(source) ?? "the file"} has ${size} bytes: the limit is ${MOST_BYTES}`);
  return size;
}

export async function load(source: Source): Promise<Loaded> {
  const name = nameOf(source);
  const size = sizeOf(source);
  if (ArrayBuffer.isView(source)) return { bytes: new Uint8Array(source.buffer, source.byteOffset, size), name };
  try {
    return { bytes: new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source), name };
  } catch (cause) {
    throw new Error(`${name ?? "the file"}: ${(cause as Error).message}`, { cause });
  }
}

/** The options, with the bytes of the files among them. */
export async function loadMasks({ mask, avoidMask, ...others }: ReadOptions): Promise<ReadOptions> {
  const bytesOf = (sources: ReadOptions["mask"]): Promise<Uint8Array[]> =>
    Promise.all([sources ?? []].flat().map(async (source) => (await load(source)).bytes));
  return { ...others, mask: await bytesOf(mask), avoidMask: await bytesOf(avoidMask) };
}

/** `report` hears what share of all the bytes has been read, and `show` takes over samples of a large file. */
export function parse(all: Loaded[], { name: given, ...options }: ReadOptions, report: (share: number) => void, show: (sample: Files) => void): Files {
  if (given != null && typeof given !== "string") throw new TypeError("name must be a string");
  const total = all.reduce((sum, { bytes }) => sum + bytes.length, 0);
  let files = new Files(options);
  let done = 0;
  for (const { bytes, name } of all) {
    try {
      files = files.and(bytes, given ?? name, (news: number | Files) => (news instanceof Files ? show(news) : report((done + news * bytes.length) / total)));
    } catch (cause) {
      // That is how the wasm stops when its memory cannot grow. What it has taken stays taken.
      if (cause instanceof WebAssembly.RuntimeError) {
        throw new Error(`${given ?? name ?? "the file"}: its curves do not fit in the browser's memory`, { cause });
      }
      throw cause;
    }
    done += bytes.length;
  }
  return files;
}
