/** One worker, as the page sees it. */

import { type Signal, overtaken } from "./engine.js";
import type { Call } from "./link.js";
import { type Reply, type Request, unpacked } from "./protocol.js";
import type { Backend } from "./renderer.js";

export interface Code {
  /** The address of the worker's script. */
  script: string;
  module: WebAssembly.Module;
}

interface Pending {
  name: Call;
  args: unknown[];
  resolve: (value: unknown) => void;
  reject: (error: unknown) => void;
}

/** These are about a picture that is no longer wanted once the curves are replaced. Each has the result that it then gives. */
const MOOT = new Map<Call, unknown>([["draw", false], ["pick", null]]);

export class Remote {
  onSignal: (signal: Signal) => void = () => undefined;
  #worker: Worker;
  #pending = new Map<number, Pending>();
  #calls = 0;
  #ticket = "";
  #isRetired = false;
  /** Why it has been stopped. */
  #end: Error | undefined;

  constructor({ script, module }: Code, backend: Backend) {
    this.#worker = new Worker(script, { name: "splinecast" });
    this.#worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => this.#receive(data));
    this.#worker.addEventListener("error", ({ message }) => this.stop(new Error(`the worker has failed: ${message ?? "it cannot start"}`)));
    this.#send({ kind: "start", module, backend });
    this.cancelFrame();
  }

  call(name: Call, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#end) throw this.#end;
      const id = ++this.#calls;
      this.#send({ kind: "call", id, name, args });
      this.#pending.set(id, { name, args, resolve, reject });
    });
  }

  /** The arguments of the calls of this name that it has yet to answer. */
  unanswered(name: Call): unknown[][] {
    return [...this.#pending.values()].filter((call) => call.name === name).map(({ args }) => args);
  }

  cancelFrame(): void {
    URL.revokeObjectURL(this.#ticket);
    this.#ticket = URL.createObjectURL(new Blob());
    this.#send({ kind: "ticket", address: this.#ticket });
  }

  /** Stops it once it has answered what is still of use. */
  retire(): void {
    this.onSignal = () => undefined;
    this.#isRetired = true;
    this.cancelFrame();
    for (const [id, { name, resolve, reject }] of this.#pending) {
      if (name === "open") reject(overtaken());
      else if (MOOT.has(name)) resolve(MOOT.get(name));
      else continue;
      this.#pending.delete(id);
    }
    this.#stopIfDone();
  }

  /** Stops it at once, whatever it is doing, which frees its memory and its device. */
  stop(reason: Error): void {
    this.#end ??= reason;
    this.#worker.terminate();
    URL.revokeObjectURL(this.#ticket);
    for (const { reject } of this.#pending.values()) reject(reason);
    this.#pending.clear();
  }

  #send(request: Request): void {
    this.#worker.postMessage(request);
  }

  #receive(reply: Reply): void {
    if (reply.kind !== "result" && reply.kind !== "failure") return this.onSignal(reply);
    const call = this.#pending.get(reply.id);
    this.#pending.delete(reply.id);
    if (reply.kind === "result") call?.resolve(reply.value);
    else call?.reject(unpacked(reply.error));
    this.#stopIfDone();
  }

  #stopIfDone(): void {
    if (this.#isRetired && this.#pending.size === 0) this.stop(overtaken());
  }
}
