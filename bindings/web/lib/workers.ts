/**
 * The link to an engine in a worker.
 *
 * A large file is read and first drawn by a new worker, while the old one goes on showing its curves until
 * the first sample of the file covers them. Cancelling stops the new worker, and success the old one. Either way the memory goes back, which wasm alone never does.
 */

import { type Signal, overtaken } from "./engine.js";
import { sizeOf } from "./files.js";
import type { Call, Link } from "./link.js";
import { type Code, Remote } from "./remote.js";
import type { Backend } from "./renderer.js";
import type { OpenOptions, Opened, Options, Source } from "./types.js";

/** A file of fewer bytes is read sooner than a new worker has opened a device and compiled its shaders. */
const LARGE = 2 ** 18;
/** The calls whose effects outlive the curves. */
const LASTING: Call[] = ["resize", "setFonts", "seek", "setFrameBudget", "setOptions"];

export class Workers implements Link {
  #code: Code;
  #backend: Backend;
  #emit: (signal: Signal) => void;
  #current: Remote;
  /** Whether that one has read a large file. */
  #isBurdened = false;
  /** Those that are reading, with the oldest first. */
  #successors: Remote[] = [];
  /** The one of those whose sample is on the canvas. */
  #covering: Remote | undefined;
  #options: Options = {};
  #latest = new Map<Call, unknown[]>();

  constructor(code: Code, backend: Backend, emit: (signal: Signal) => void) {
    this.#code = code;
    this.#backend = backend;
    this.#emit = emit;
    this.#current = new Remote(code, backend);
    this.#current.onSignal = (signal) => this.#pass(signal);
  }

  async call(name: Call, args: unknown[]): Promise<unknown> {
    if (name === "pick" && this.#covering) return null;
    const result = this.#current.call(name, args);
    if (name === "clear") this.#drop([...this.#successors], overtaken());
    if (LASTING.includes(name)) {
      this.#latest.set(name, args);
      for (const successor of this.#successors) tell(successor, name, args);
    }
    return result;
  }

  async open(sources: Source[], { signal, ...options }: OpenOptions): Promise<Opened> {
    const isLarge = sources.reduce((sum, source) => sum + sizeOf(source), 0) >= LARGE;
    if (!isLarge && !this.#isBurdened && this.#successors.length === 0) {
      return (await this.#current.call("open", [sources, options])) as Opened;
    }
    const held: Signal[] = [];
    const successor = this.#startSuccessor((signal) => {
      const isSample = signal.kind === "frame" && signal.share === 0;
      if (isSample) this.#covering = successor;
      if (isSample || signal.kind === "progress") this.#emit(signal);
      else held.push(signal);
    });
    const cancel = (): void => this.#drop([successor], signal?.reason as Error);
    signal?.addEventListener("abort", cancel);
    try {
      const opened = (await successor.call("open", [sources, options])) as Opened;
      this.#emit({ kind: "progress", progress: { task: "drawing", share: null } });
      // A frame that fails is tried again, and reported, once the curves are the view's.
      const fault = await successor.call("draw", []).catch((error: unknown) => error);
      if (!this.#successors.includes(successor)) throw fault;
      this.#succeed(successor);
      this.#isBurdened = isLarge;
      for (const signal of held) this.#pass(signal);
      return opened;
    } catch (error) {
      this.#drop([successor], error as Error);
      throw error;
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  cancelFrame(): void {
    this.#current.cancelFrame();
  }

  dispose(): void {
    this.#drop([this.#current, ...this.#successors], new Error("the view has been disposed of"));
  }

  #startSuccessor(onSignal: (signal: Signal) => void): Remote {
    const successor = Object.assign(new Remote(this.#code, this.#backend), { onSignal });
    for (const name of ["resize", "setFonts", "seek", "setFrameBudget"] as const) {
      const args = this.#latest.get(name);
      if (args) tell(successor, name, args);
    }
    for (const args of [[this.#options], ...this.#current.unanswered("setOptions")]) tell(successor, "setOptions", args);
    this.#successors.push(successor);
    return successor;
  }

  #succeed(successor: Remote): void {
    this.#covering = undefined;
    this.#drop(this.#successors.slice(0, this.#successors.indexOf(successor)), overtaken());
    this.#successors.shift();
    this.#current.retire();
    this.#current = Object.assign(successor, { onSignal: (signal: Signal) => this.#pass(signal) });
  }

  #drop(remotes: Remote[], reason: Error): void {
    this.#successors = this.#successors.filter((remote) => !remotes.includes(remote));
    for (const remote of remotes) remote.stop(reason);
    if (this.#covering && remotes.includes(this.#covering)) {
      this.#covering = undefined;
      this.#emit({ kind: "covered" });
    }
  }

  #pass(signal: Signal): void {
    if (signal.kind === "options") this.#options = signal.options;
    if (signal.kind === "fallback") this.#backend = "cpu";
    if (signal.kind !== "frame" || !this.#covering) this.#emit(signal);
  }
}

/** The current worker gets the same call, and reports its error. */
function tell(remote: Remote, name: Call, args: unknown[]): void {
  remote.call(name, args).catch(() => undefined);
}
