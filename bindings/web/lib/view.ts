import { loadFonts } from "./assets.js";
import { hasFiles } from "./context.js";
import type { Engine, Signal } from "./engine.js";
import { Frames } from "./frames.js";
import type { Call, Link } from "./link.js";
import { navigate } from "./navigation.js";
import type { Frame } from "./renderer.js";
import { type Size, Sizer } from "./size.js";
import type * as T from "./types.js";

/** How long `drawn` and `png` wait for the fonts, in milliseconds. */
const FONT_PATIENCE = 3000;

/** The calls that move the camera, and so make the frame under way useless. */
const MOVES: Call[] = ["pan", "orbit", "drag", "zoom"];

/** A call's result. A view in a worker gives a promise of it. */
export type Result<InWorker extends boolean, Value> = InWorker extends true ? Promise<Value> : Value;

/** @internal */
export interface Setup {
  link: (emit: (signal: Signal) => void) => Link;
  onCpu: boolean;
  fallbackReason: string | null;
  navigation: boolean;
  onDispose: () => void;
}

/**
 * Curves on a canvas. Pixels are CSS pixels from its top left corner. A call that fails changes nothing.
 *
 * Its events are `draw` after each frame, `fallback` when the CPU takes over, `error`, an `ErrorEvent`, when
 * a frame fails, and `progress`, a `CustomEvent` with a {@link T.Progress}.
 */
export class View<InWorker extends boolean = false> extends EventTarget {
  readonly canvas: HTMLCanvasElement;
  #context: CanvasRenderingContext2D;
  #link: Link;
  #frames: Frames;
  #sizer: Sizer;
  #life = new AbortController();
  #options: T.Options = {};
  #size: Size | null = null;
  #onCpu: boolean;
  #fallbackReason: string | null;
  /** It settles when the fonts have come, have failed, or have taken too long. */
  #fonts: Promise<void> | undefined;
  #hasText = false;
  #share = 1;
  /** Whether the exact frame that follows a preview may be under way. */
  #mayBeRefining = false;

  /** @internal */
  constructor(canvas: HTMLCanvasElement, setup: Setup) {
    super();
    const context = canvas.getContext("2d");
    if (!context) throw new Error("the canvas already has another kind of context than 2d");
    this.canvas = canvas;
    this.#context = context;
    this.#onCpu = setup.onCpu;
    this.#fallbackReason = setup.fallbackReason;
    this.#link = setup.link((signal) => this.#hear(signal));
    this.#frames = new Frames(
      async () => !this.#life.signal.aborted && (await this.#later("draw")),
      (error) => this.#report(error as Error),
    );
    const { signal } = this.#life;
    signal.addEventListener("abort", setup.onDispose);
    const redraw = (): void => this.#own("invalidate");
    canvas.addEventListener("contextrestored", redraw, { signal });
    this.#sizer = new Sizer(canvas, () => this.#fit(), redraw, signal);
    if (setup.navigation) navigate(canvas, (name, ...args) => this.#own(name, ...args), signal);
    this.#fit();
  }

  /** @internal */
  connect(): Promise<void> {
    return this.#later("connect");
  }

  /** What draws. */
  get backend(): "gpu" | "cpu" {
    return this.#onCpu ? "cpu" : "gpu";
  }

  /** Why the CPU draws, if it was not asked for. */
  get fallbackReason(): string | null {
    return this.#fallbackReason;
  }

  /** The share of the curves that the canvas shows: under 1 in a preview, and 0 for a sample of a file that is being read. */
  get share(): number {
    return this.#share;
  }

  /** A copy of the options that are set. */
  get options(): T.Options {
    return structuredClone(this.#options);
  }

  /** The options that would put the camera where it is now. */
  get camera(): Result<InWorker, T.CameraOptions> {
    return this.#ask("camera");
  }

  /** Whether the view is flat, and so does not orbit. */
  get isFlat(): Result<InWorker, boolean> {
    return this.#ask("isFlat");
  }

  /** Where the user has moved the camera, or `null` while the options place it. */
  pose(): Result<InWorker, T.Pose | null> {
    return this.#ask("pose");
  }

  /** Moves the camera back to a pose. All that was in view is in view again, whatever the canvas's shape. */
  setPose(pose: T.Pose): Result<InWorker, void> {
    return this.#change("setPose", pose);
  }

  /** What the view holds. It reads all the curves. */
  info(): Result<InWorker, T.Info> {
    return this.#ask("info");
  }

  /** What the user should know about how the files were read and what the options do, a sentence each. */
  notices(): Result<InWorker, string[]> {
    const texts = (all: T.Message[]): string[] => all.map(({ text }) => text);
    const messages: T.Message[] | Promise<T.Message[]> = this.messages();
    return (messages instanceof Promise ? messages.then(texts) : texts(messages)) as Result<InWorker, string[]>;
  }

  /** The notices, with the options that they name as data. */
  messages(): Result<InWorker, T.Message[]> {
    return this.#ask("messages");
  }

  /**
   * Replaces the curves by those of a file, or of several, and frames them unless the options give a camera. Their ids count from 0.
   * If a later `open` or `clear` overtakes it, it rejects with an `AbortError`.
   */
  async open(source: T.Source | T.Source[], options: T.OpenOptions = {}): Promise<T.Opened> {
    this.#requireLife();
    options.signal?.throwIfAborted();
    const opened = await this.#link.open(Array.isArray(source) ? source : [source], options);
    this.#frames.request();
    return opened;
  }

  /** Adds curves on top of the others, and gives their ids. The first ones in a view are framed. */
  add(points: T.Numbers, options: T.CurveOptions = {}): Result<InWorker, Uint32Array> {
    return this.#change("add", points, options);
  }

  /** Moves all control points of these curves. `points` has those of each curve in turn. */
  setPoints(ids: T.Ids, points: T.Numbers): Result<InWorker, void> {
    return this.#change("setPoints", ids, points);
  }

  /** Sets a named value, with a number for each curve or for each point. */
  setValues(ids: T.Ids, name: string, numbers: number | T.Numbers): Result<InWorker, void> {
    return this.#change("setValues", ids, name, numbers);
  }

  /** Changes the given parts of these curves' strokes. */
  setStyle(ids: T.Ids, style: T.Style): Result<InWorker, void> {
    return this.#change("setStyle", ids, style);
  }

  setVisible(ids: T.Ids, visible: boolean): Result<InWorker, void> {
    return this.#change("setVisible", ids, visible);
  }

  remove(ids: T.Ids): Result<InWorker, void> {
    return this.#change("remove", ids);
  }

  /** Removes all curves. Ids then count from 0 again. */
  clear(): Result<InWorker, void> {
    return this.#change("clear");
  }

  /** Changes the given options once their files are read. */
  setOptions(changes: T.OptionsWithFile): Promise<void>;
  /** Changes the given options, and keeps the others. `null` restores a default. */
  setOptions(changes: T.Options): Result<InWorker, void>;
  setOptions(changes: T.Options): unknown {
    const result: unknown = this.#change("setOptions", changes);
    return hasFiles(changes) ? (result as Promise<void>).then(() => this.#frames.request()) : result;
  }

  /** Sets the milliseconds that a frame may take while the camera moves. `Infinity` makes every frame exact. */
  setFrameBudget(milliseconds: number): Result<InWorker, void> {
    return this.#change("setFrameBudget", milliseconds);
  }

  /** Shows the frame of `animate` that lies this far through it, from 0 to 1. At first that is the last. */
  seek(share: number): Result<InWorker, void> {
    return this.#change("seek", share);
  }

  /** Fits the curves into the canvas, from the present direction unless the options give one, and gives {@link drawn}. */
  frame(options: T.CameraOptions = {}): Promise<void> {
    const framed: void | Promise<void> = this.#change("frame", options);
    return framed instanceof Promise ? framed.then(() => this.drawn()) : this.drawn();
  }

  /** Moves the content by some pixels. */
  pan(x: number, y: number): Result<InWorker, void> {
    return this.#change("pan", x, y);
  }

  /** Turns 3D content as a drag of some pixels does. */
  orbit(x: number, y: number): Result<InWorker, void> {
    return this.#change("orbit", x, y);
  }

  /** Magnifies round a pixel, by default the middle one. In 3D it closes in on the curve that is nearest to that pixel. */
  zoom(factor: number, x?: number, y?: number): Result<InWorker, void> {
    return this.#change("zoom", factor, x, y);
  }

  /** Settles once all changes so far are on the canvas. It rejects if their frame fails. */
  drawn(): Promise<void> {
    if (!this.#life.signal.aborted) this.#fit();
    const drawn = this.#frames.drawn.then(async () => {
      // The fonts ask for one more frame when they come.
      const before = this.#frames.drawn;
      await this.#fonts;
      if (this.#frames.drawn !== before) await this.#frames.drawn;
    });
    // Nobody need wait for a frame. Its error is also an event.
    drawn.catch(() => undefined);
    return drawn;
  }

  /** Gives up the frame that a worker is drawing on the CPU. The canvas keeps the one before. */
  cancelFrame(): void {
    this.#link.cancelFrame();
  }

  /** The curve whose stroke is nearest to a pixel, if one comes within `radius`. */
  async pick(x: number, y: number, radius = 4): Promise<T.Hit | null> {
    if (!this.#life.signal.aborted) this.#fit();
    await this.#frames.drawn.catch(() => undefined);
    return this.#later("pick", x, y, radius);
  }

  /** The picture as a PNG file, drawn afresh. */
  async png(options: T.PngOptions = {}): Promise<Blob> {
    // A worker has then answered the earlier calls, and so it is known whether they ask for text.
    const known: unknown = this.#ask("pose");
    if (known instanceof Promise) await known;
    if (this.#hasText) await (this.#fonts ??= this.#loadFonts());
    this.#requireLife();
    this.#fit();
    return this.#later("png", options);
  }

  /** Each pixel's sum of coverage times opacity. */
  async density(options: T.PictureOptions = {}): Promise<T.Sums> {
    this.#requireLife();
    this.#fit();
    return this.#later("density", options);
  }

  /** The visible curves as polylines. */
  tessellate(quality: T.Quality = {}): Promise<T.Polylines> {
    return this.#later("tessellate", quality);
  }

  /** Tessellates, and holds each vertex to its curve in f64: a check of this browser's GPU. */
  validate(quality: T.Quality = {}): Promise<T.Validation> {
    return this.#later("validate", quality);
  }

  /** Frees the curves and the device, and leaves the canvas blank and as it was found. */
  dispose(): void {
    if (this.#life.signal.aborted) return;
    this.#life.abort();
    this.#link.dispose();
  }

  #requireLife(): void {
    if (this.#life.signal.aborted) throw new Error("the view has been disposed of");
  }

  #ask<Name extends Call>(name: Name, ...args: Parameters<Engine[Name]>): Result<InWorker, ReturnType<Engine[Name]>> {
    this.#requireLife();
    return this.#link.call(name, args) as Result<InWorker, ReturnType<Engine[Name]>>;
  }

  /** For a call that gives a promise on any thread. */
  async #later<Name extends Call>(name: Name, ...args: Parameters<Engine[Name]>): Promise<Awaited<ReturnType<Engine[Name]>>> {
    return (await (this.#ask(name, ...args) as Promise<unknown>)) as Awaited<ReturnType<Engine[Name]>>;
  }

  #change<Name extends Call>(name: Name, ...args: Parameters<Engine[Name]>): Result<InWorker, ReturnType<Engine[Name]>> {
    this.#makeWayFor(name);
    const result = this.#ask(name, ...args);
    this.#frames.request();
    return result;
  }

  /** For a change that no caller has asked for, whose error therefore becomes an event. */
  #own(name: Call, ...args: unknown[]): void {
    this.#makeWayFor(name);
    this.#frames.request();
    new Promise((resolve) => resolve(this.#link.call(name, args))).catch((error: Error) => this.#report(error));
  }

  #makeWayFor(name: Call): void {
    if (!this.#mayBeRefining || !MOVES.includes(name)) return;
    this.#mayBeRefining = false;
    this.#link.cancelFrame();
  }

  #hear(signal: Signal): void {
    if (this.#life.signal.aborted) return;
    if (signal.kind === "frame") {
      this.#share = signal.share;
      this.#mayBeRefining = signal.share < 1;
      this.#show(signal.frame);
    } else if (signal.kind === "covered") {
      this.#own("invalidate");
    } else if (signal.kind === "progress") {
      this.dispatchEvent(new CustomEvent("progress", { detail: signal.progress }));
    } else if (signal.kind === "options") {
      this.#options = signal.options;
      this.#hasText = signal.hasText;
      if (signal.hasText) this.#fonts ??= this.#loadFonts();
    } else {
      this.#onCpu = true;
      this.#fallbackReason = signal.reason;
      console.warn(`splinecast draws on the CPU: ${signal.reason}`);
      this.dispatchEvent(new Event("fallback"));
    }
  }

  #show(picture: Frame): void {
    // Setting a size blanks the canvas, so it waits until the new picture is at hand.
    this.#sizer.setPixels(picture.width, picture.height);
    if (picture instanceof ImageData) {
      this.#context.putImageData(picture, 0, 0);
    } else {
      this.#context.clearRect(0, 0, picture.width, picture.height);
      this.#context.drawImage(picture, 0, 0);
      picture.close();
    }
    this.dispatchEvent(new Event("draw"));
  }

  /** Until they come the curves are still drawn, and the text is left out. After a failure the next change tries again. */
  #loadFonts(): Promise<void> {
    const loaded = loadFonts().then(
      (fonts) => (this.#life.signal.aborted ? undefined : this.#own("setFonts", fonts)),
      (error: Error) => {
        this.#fonts = undefined;
        this.#report(error);
      },
    );
    return Promise.race([loaded, new Promise<void>((resolve) => setTimeout(resolve, FONT_PATIENCE))]);
  }

  #fit(): void {
    const old = this.#size;
    const size = this.#sizer.measure();
    if (old?.width === size?.width && old?.height === size?.height && old?.ratio === size?.ratio) return;
    this.#size = size;
    this.#own("resize", size);
  }

  #report(error: Error): void {
    if (this.#life.signal.aborted) return;
    const event = new ErrorEvent("error", { error, message: error.message, cancelable: true });
    if (this.dispatchEvent(event)) console.error(error);
  }
}
