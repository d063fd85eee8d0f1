/** The messages between a page and a worker. */

import type { Signal } from "./engine.js";
import type { Call } from "./link.js";
import type { Backend } from "./renderer.js";
import type { Part } from "./types.js";

export type Request =
  | { kind: "start"; module: WebAssembly.Module; backend: Backend }
  /** The page revokes this address in order to cancel a frame. */
  | { kind: "ticket"; address: string }
  | { kind: "call"; id: number; name: Call; args: unknown[] };

export type Reply = Signal | { kind: "result"; id: number; value: unknown } | { kind: "failure"; id: number; error: Failure };

/** A cloned error would lose its parts. */
export interface Failure {
  name: string;
  message: string;
  parts: Part[] | undefined;
}

export function packed({ name, message, parts }: Error & { parts?: Part[] }): Failure {
  return { name, message, parts };
}

export function unpacked({ name, message, parts }: Failure): Error {
  if (name === "AbortError") return new DOMException(message, name);
  const Kind = name === "TypeError" ? TypeError : name === "RangeError" ? RangeError : Error;
  return Object.assign(new Kind(message), parts && { parts });
}
