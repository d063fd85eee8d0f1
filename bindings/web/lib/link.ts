/** How a view reaches its engine, and the link to one on the page's own thread. */

import { Engine, type Signal } from "./engine.js";
import type { Backend } from "./renderer.js";
import type { OpenOptions, Opened, Source } from "./types.js";

/** The names of an engine's calls. */
export type Call = keyof Engine;

export interface Link {
  /** Gives the call's result, or from a worker a promise of it. */
  call(name: Call, args: unknown[]): unknown;
  open(sources: Source[], options: OpenOptions): Promise<Opened>;
  /** Gives up the frame that is being drawn. */
  cancelFrame(): void;
  dispose(): void;
}

export function invoke(engine: Engine, name: Call, args: unknown[]): unknown {
  return (engine[name] as (...args: unknown[]) => unknown)(...args);
}

export function linkHere(backend: Backend, emit: (signal: Signal) => void): Link {
  const engine = new Engine(backend, emit, () => false);
  return {
    call: (name, args) => invoke(engine, name, args),
    open: (sources, { signal, ...options }) => engine.open(sources, options, () => signal?.throwIfAborted()),
    // No other code runs on this thread during a frame on the CPU.
    cancelFrame: () => undefined,
    dispose: () => engine.dispose(),
  };
}
