/** The worker's side: it runs an engine's calls in the order in which they come. The build bundles it as wasm/worker.js. */

import { hasFiles } from "./context.js";
import { Engine, type Signal } from "./engine.js";
import { invoke } from "./link.js";
import { type Reply, type Request, packed } from "./protocol.js";
import type { Backend } from "./renderer.js";
import type { Options } from "./types.js";
import init from "./wasm/splinecast.js";

/** In milliseconds: how often progress is reported, and how often the ticket is looked at. */
const INTERVAL = 100;
/** A frame that is done within so many milliseconds reports nothing, or a bar would flicker through every drag. */
const QUICK_FRAME = 600;

/** The engine, once it is ready for the next call. */
let ready: Promise<Engine>;
let ticket: string | undefined;
let frameStart = 0;

function send(reply: Reply, transfer: Transferable[] = []): void {
  postMessage(reply, { transfer });
}

/** Gives a function that is true at most once an interval. */
function throttle(): () => boolean {
  let last = performance.now();
  return () => {
    const isDue = performance.now() - last >= INTERVAL;
    if (isDue) last = performance.now();
    return isDue;
  };
}

const isSlow = (): boolean => performance.now() - frameStart > QUICK_FRAME;
const isReportDue = throttle();
const isLookDue = throttle();

function emit(signal: Signal): void {
  if (signal.kind === "progress" && !((signal.progress.task === "reading" || isSlow()) && isReportDue())) return;
  const picture = signal.kind === "frame" ? signal.frame : undefined;
  send(signal, picture ? [picture instanceof ImageData ? picture.data.buffer : picture] : []);
}

/**
 * A busy worker gets no messages, and shared memory needs headers that a static host or a file does not send.
 * But it can ask, without yielding, whether an address of the page's still holds.
 */
function holds(address: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

async function start(module: WebAssembly.Module, backend: Backend): Promise<Engine> {
  await init({ module_or_path: module });
  return new Engine(backend, emit, () => ticket !== undefined && performance.now() - frameStart > INTERVAL && isLookDue() && !holds(ticket));
}

async function serve(request: Request): Promise<void> {
  if (request.kind === "start") {
    ready = start(request.module, request.backend);
  } else if (request.kind === "ticket") {
    // A page's policy may forbid the question. Frames then cannot be cancelled.
    ticket = holds(request.address) ? request.address : undefined;
  } else {
    if (request.name === "draw") frameStart = performance.now();
    const before = ready;
    const result = before.then((engine) => invoke(engine, request.name, request.args));
    // Later calls wait while it reads the files among its options.
    if (request.name === "setOptions" && hasFiles(request.args[0] as Options)) ready = Promise.allSettled([result]).then(() => before);
    try {
      send({ kind: "result", id: request.id, value: await result });
    } catch (error) {
      send({ kind: "failure", id: request.id, error: packed(error as Error) });
    }
  }
}

addEventListener("message", (event: MessageEvent<Request>) => void serve(event.data));
