/** From what a caller has to the library's curves. */

import type { OpenOptions, Source } from "./types.js";
import { Files } from "./wasm/splinecast.js";

/** The wasm has 4 GiB in all, for the bytes and their curves. */
const MOST_BYTES = 2 ** 30;

export interface Loaded {
  bytes: Uint8Array;
  name: string | undefined;
}

export async function load(source: Source): Promise<Loaded> {
  const name = source instanceof File ? source.name : undefined;
  const size = source instanceof Blob ? source.size : source?.byteLength;
  if (typeof size !== "number") throw new TypeError("open needs a file's bytes: an ArrayBuffer, a typed array or a Blob");
  if (size > MOST_BYTES) throw new RangeError(`${name ?? "the file"} has ${size} bytes: the limit is ${MOST_BYTES}`);
  if (ArrayBuffer.isView(source)) return { bytes: new Uint8Array(source.buffer, source.byteOffset, size), name };
  try {
    return { bytes: new Uint8Array(source instanceof Blob ? await source.arrayBuffer() : source), name };
  } catch (cause) {
    throw new Error(`${name ?? "the file"}: ${(cause as Error).message}`, { cause });
  }
}

export function parse(all: Loaded[], { name: given, ...options }: OpenOptions): Files {
  if (given != null && typeof given !== "string") throw new TypeError("name must be a string");
  let files = new Files();
  for (const { bytes, name } of all) {
    try {
      files = files.and(bytes, given ?? name, options);
    } catch (cause) {
      // That is how the wasm stops when its memory cannot grow. What it has taken stays taken.
      if (cause instanceof WebAssembly.RuntimeError) {
        throw new Error(`${given ?? name ?? "the file"}: its curves do not fit in the browser's memory`, { cause });
      }
      throw cause;
    }
  }
  return files;
}
