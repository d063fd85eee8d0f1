/** All that a view does without touching the page, so that it runs in a worker too. Pixels are CSS pixels. */

import type { Fonts } from "./assets.js";
import { type LoadedContext, NO_CONTEXT, hasFiles, loadContext, withBlobs, withNames } from "./context.js";
import { load, loadMasks, parse } from "./files.js";
import { NO_GIVEN_CAMERA, merged, placesCamera } from "./options.js";
import { type Backend, type Frame, Renderer } from "./renderer.js";
import type { Size } from "./size.js";
import type * as T from "./types.js";
import { Files, Stage, set_fonts } from "./wasm/splinecast.js";

/** What an engine tells its view, besides the results of calls. */
export type Signal =
  /** The share is that of the curves which the frame shows. It is 0 for a sample of a file that is being read. */
  | { kind: "frame"; frame: Frame; share: number }
  /** The canvas shows something else than the last frame. */
  | { kind: "covered" }
  | { kind: "progress"; progress: T.Progress }
  | { kind: "fallback"; reason: string }
  | { kind: "options"; options: T.Options; hasText: boolean };

function requireFinite(numbers: Record<string, number>): void {
  for (const [name, value] of Object.entries(numbers)) {
    if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number`);
  }
}

export function overtaken(): DOMException {
  return new DOMException("a later call has replaced the curves", "AbortError");
}

export class Engine {
  #stage = new Stage();
  #renderer: Renderer;
  #emit: (signal: Signal) => void;
  #options: T.Options = {};
  #size: Size | null = null;
  /** Counts the calls that replace the curves, so that a slow file never replaces a later one. */
  #requests = 0;
  /** The latest of them that has succeeded. After it, an id may mean another curve. */
  #granted = 0;
  /** The request whose curves the last frame shows. */
  #shown = -1;
  /** Whether the last frame lacks a change. */
  #isStale = true;
  /** Whether the last frame is a preview, which the exact one is yet to follow. */
  #owesExact = false;
  /** When the last frame of a moved view was done. */
  #movedAt = -Infinity;
  #isDisposed = false;

  /** `isCancelled` is asked now and then during a frame on the CPU. */
  constructor(backend: Backend, emit: (signal: Signal) => void, isCancelled: () => boolean) {
    this.#emit = emit;
    this.#renderer = new Renderer(backend, {
      onFrame: (frame, share) => {
        this.#owesExact = share < 1;
        emit({ kind: "frame", frame, share });
      },
      onFallback: (reason) => emit({ kind: "fallback", reason }),
      onProgress: (share) => {
        emit({ kind: "progress", progress: { task: "drawing", share } });
        return isCancelled();
      },
    });
  }

  connect(): Promise<void> {
    return this.#renderer.connect();
  }

  /** `check` throws if the caller no longer wants the files. */
  async open(sources: T.Source[], { options = {}, pose, ...reading }: Omit<T.OpenOptions, "signal">, check?: () => void): Promise<T.Opened> {
    const request = ++this.#requests;
    const changes = withBlobs(options);
    const context = await loadContext(changes);
    const masked = await loadMasks(reading);
    const loaded = await Promise.all(sources.map(load));
    check?.();
    if (this.#isDisposed) throw new Error("the view has been disposed of");
    if (request < this.#granted) throw overtaken();
    const all = merged(this.#options, changes);
    const report = (share: number): void => this.#emit({ kind: "progress", progress: { task: "reading", share } });
    this.#edit().open(parse(loaded, { background: all.background, ...masked }, report, (sample) => this.#glimpse(sample, all, pose)), withNames(all), context);
    this.#granted = request;
    this.#adopt(all);
    if (pose) this.setPose(pose);
    return { ...this.info(), notices: this.messages().map(({ text }) => text) };
  }

  clear(): void {
    this.#edit().open(new Files({}), withNames(this.#options), undefined);
    this.#granted = ++this.#requests;
  }

  add(points: T.Numbers, options: T.CurveOptions): Uint32Array {
    return this.#edit().add(points, options);
  }

  setPoints(ids: T.Ids, points: T.Numbers): void {
    this.#edit().set_points(ids, points);
  }

  setValues(ids: T.Ids, name: string, numbers: number | T.Numbers): void {
    this.#edit().set_values(ids, name, numbers);
  }

  setStyle(ids: T.Ids, style: T.Style): void {
    this.#edit().set_style(ids, style);
  }

  setVisible(ids: T.Ids, visible: boolean): void {
    this.#edit().set_visible(ids, visible);
  }

  remove(ids: T.Ids): void {
    this.#edit().remove(ids);
  }

  /** With a file among the changes it gives a promise. */
  setOptions(given: T.Options): void | Promise<void> {
    if (!hasFiles(given)) return this.#setOptions(given, undefined);
    const changes = withBlobs(given);
    return loadContext(changes).then((context) => {
      if (this.#isDisposed) throw new Error("the view has been disposed of");
      this.#setOptions(changes, context);
    });
  }

  setFrameBudget(milliseconds: number): void {
    if (!(typeof milliseconds === "number" && milliseconds > 0)) throw new RangeError("frameBudget must be a number above 0");
    this.#edit().set_budget(milliseconds);
  }

  seek(share: number): void {
    if (!(share >= 0 && share <= 1)) throw new RangeError("share must be from 0 to 1");
    this.#edit().seek(share);
  }

  setFonts(fonts: Fonts): void {
    set_fonts(...fonts);
    // Text takes room from the curves.
    this.#edit().refit();
  }

  info(): T.Info {
    return this.#stage.summary() as T.Info;
  }

  messages(): T.Message[] {
    return this.#stage.notices() as T.Message[];
  }

  resize(size: Size | null): void {
    this.#size = size;
    if (size) this.#edit().resize(size.width, size.height, size.ratio);
  }

  camera(): T.CameraOptions {
    return this.#stage.camera_options() as T.CameraOptions;
  }

  pose(): T.Pose | null {
    return this.#stage.pose() as T.Pose | null;
  }

  setPose(pose: T.Pose): void {
    this.#edit().set_pose(pose);
  }

  frame(changes: T.CameraOptions): void {
    const options = merged(this.#options, { ...NO_GIVEN_CAMERA, ...changes });
    const hasViewpoint = ["view", "eye", "from", "azimuth", "elevation", "up", "fov", "stretch"].some((name) => name in changes);
    this.#edit().frame(withNames(options), !hasViewpoint);
    this.#adopt(options);
  }

  pan(x: number, y: number): void {
    requireFinite({ x, y });
    this.#edit().pan(x * this.#ratio, y * this.#ratio);
  }

  orbit(x: number, y: number): void {
    requireFinite({ x, y });
    this.#edit().orbit(x * this.#ratio, y * this.#ratio);
  }

  isFlat(): boolean {
    return this.camera().view !== undefined;
  }

  /** Orbits, or pans a flat view. */
  drag(x: number, y: number): void {
    if (this.isFlat()) this.pan(x, y);
    else this.orbit(x, y);
  }

  zoom(factor: number, x?: number, y?: number): void {
    x ??= (this.#size?.width ?? 0) / 2 / this.#ratio;
    y ??= (this.#size?.height ?? 0) / 2 / this.#ratio;
    requireFinite({ factor, x, y });
    if (factor <= 0) throw new RangeError("factor must be positive");
    this.#edit().zoom(factor, x * this.#ratio, y * this.#ratio);
  }

  /** Makes the next frame draw, though nothing has changed. */
  invalidate(): void {
    this.#isStale = true;
  }

  /** Signals a frame if anything has changed, and tells whether another would look better. */
  async draw(): Promise<boolean> {
    await this.#renderer.connect();
    if (this.#isDisposed || !(this.#isStale || this.#owesExact) || !this.#size) return false;
    const hasMoved = this.#stage.take_move();
    const isMoving = hasMoved || performance.now() - this.#movedAt < Stage.rest();
    if (isMoving && !this.#isStale) return true;
    const granted = this.#granted;
    let isUnfinished = true;
    this.#isStale = false;
    this.#owesExact = false;
    try {
      isUnfinished = await this.#renderer.draw(this.#stage, isMoving);
      this.#shown = granted;
      if (hasMoved) this.#movedAt = performance.now();
      return isUnfinished || this.#owesExact;
    } finally {
      this.#isStale ||= isUnfinished;
    }
  }

  async pick(x: number, y: number, radius: number): Promise<T.Hit | null> {
    requireFinite({ x, y, radius });
    const granted = this.#granted;
    const ratio = this.#ratio;
    // The GPU has the curves as a trail has cropped them, with other parameters.
    const onGpu = this.#options.trail == null && this.#size !== null && this.#shown === granted;
    const hit = (await this.#renderer.pick(this.#stage, x * ratio, y * ratio, radius * ratio, onGpu)) as T.Hit | null;
    if (!hit || this.#isDisposed || granted !== this.#granted) return null;
    const facts = this.#stage.describe(hit.id, hit.t) as T.Hit | null;
    return facts && { ...hit, ...facts };
  }

  async png(options: T.PngOptions): Promise<Blob> {
    const bytes = await this.#renderer.export((exporter) => exporter.png(this.#stage, options) as Promise<Uint8Array<ArrayBuffer>>);
    return new Blob([bytes], { type: "image/png" });
  }

  density(options: T.PictureOptions): Promise<T.Sums> {
    return this.#renderer.export((exporter) => exporter.density(this.#stage, options) as Promise<T.Sums>);
  }

  tessellate(quality: T.Quality): Promise<T.Polylines> {
    return this.#renderer.export((exporter) => exporter.tessellate(this.#stage, quality) as Promise<T.Polylines>);
  }

  validate(quality: T.Quality): Promise<T.Validation> {
    return this.#renderer.export((exporter) => exporter.validate(this.#stage, quality) as Promise<T.Validation>);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#renderer.dispose();
    this.#stage.free();
  }

  get #ratio(): number {
    return this.#size?.ratio ?? 1;
  }

  #edit(): Stage {
    this.#isStale = true;
    return this.#stage;
  }

  #setOptions(changes: T.Options, context: LoadedContext | undefined): void {
    const options = merged(this.#options, changes);
    this.#edit().set_options(withNames(options), context);
    if (placesCamera(changes)) this.#stage.place();
    this.#adopt(options);
  }

  /** Draws a sample of the file that is being read. Only a worker's can reach the screen meanwhile. */
  #glimpse(sample: Files, options: T.Options, pose: T.Pose | null | undefined): void {
    if (!this.#size || "document" in globalThis) return sample.free();
    const stage = new Stage();
    try {
      stage.resize(this.#size.width, this.#size.height, this.#size.ratio);
      stage.open(sample, withNames(merged(options, NO_CONTEXT)), undefined);
      if (pose) stage.set_pose(pose);
      const frame = stage.shot().draw(() => false);
      if (frame) this.#emit({ kind: "frame", frame, share: 0 });
    } finally {
      stage.free();
    }
  }

  #adopt(options: T.Options): void {
    this.#options = options;
    this.#emit({ kind: "options", options, hasText: this.#stage.has_text() });
  }
}
