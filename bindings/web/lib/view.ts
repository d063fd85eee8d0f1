import { loadFonts } from "./assets.js";
import { load, parse } from "./files.js";
import { Frames } from "./frames.js";
import { navigate } from "./navigation.js";
import { changesRoom, merged, placesCamera } from "./options.js";
import type { Renderer } from "./renderer.js";
import { type Size, Sizer } from "./size.js";
import type * as T from "./types.js";
import { Files, type Stage, density, png, tessellate, validate } from "./wasm/splinecast.js";

function requireFinite(numbers: Record<string, number>): void {
  for (const [name, value] of Object.entries(numbers)) {
    if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number`);
  }
}

/**
 * Curves on a canvas. Pixels are CSS pixels from its top left corner. A call that fails changes nothing.
 *
 * Its events are `draw` after each frame, `fallback` when the CPU takes over, and `error`, an
 * `ErrorEvent`, when a frame fails.
 */
export class View extends EventTarget {
  readonly canvas: HTMLCanvasElement;
  #own: Stage;
  #renderer: Renderer;
  #frames: Frames;
  #sizer: Sizer;
  #life = new AbortController();
  #options: T.Options = {};
  #size: Size | null = null;
  /** Counts the calls that replace the curves, so that a slow file never replaces a later one. */
  #requests = 0;
  /** The latest of them that has succeeded. */
  #granted = 0;
  /** Counts the changes after which an id may mean another curve. */
  #generation = 0;
  /** The generation of the last frame. */
  #shown = -1;
  #hasFonts = false;

  /** @internal */
  constructor(canvas: HTMLCanvasElement, stage: Stage, renderer: Renderer, navigation: boolean, onDispose: () => void) {
    super();
    this.canvas = canvas;
    this.#own = stage;
    this.#renderer = renderer;
    this.#frames = new Frames(
      (isNew) => this.#draw(isNew),
      (error) => this.#report(error as Error),
    );
    renderer.onFallback = () => this.dispatchEvent(new Event("fallback"));
    const { signal } = this.#life;
    signal.addEventListener("abort", onDispose);
    const redraw = (): void => this.#frames.request();
    canvas.addEventListener("contextrestored", redraw, { signal });
    this.#sizer = new Sizer(canvas, () => this.#fit(), redraw, signal);
    if (navigation) navigate(canvas, this, signal);
    this.#fit();
  }

  /** What draws. */
  get backend(): "gpu" | "cpu" {
    return this.#renderer.backend === "cpu" ? "cpu" : "gpu";
  }

  /** Why the CPU draws, if it was not asked for. */
  get fallbackReason(): string | null {
    return this.#renderer.fallbackReason;
  }

  /** A copy of the options that are set. */
  get options(): T.Options {
    return structuredClone(this.#options);
  }

  /** The options that would put the camera where it is now. */
  get camera(): T.CameraOptions {
    return this.#stage.camera_options() as T.CameraOptions;
  }

  /** Whether the view is flat, and so does not orbit. */
  get isFlat(): boolean {
    return this.camera.view !== undefined;
  }

  /** What the view holds. It reads all the curves. */
  info(): T.Info {
    return this.#stage.summary() as T.Info;
  }

  /** What the user should know about how the files were read and what the options do, a sentence each. */
  notices(): string[] {
    return this.#stage.notices();
  }

  /**
   * Replaces the curves by those of a file, or of several, and frames them unless the options give a camera. Their ids count from 0.
   * If a later `open` or `clear` overtakes it, it rejects with an `AbortError`.
   */
  async open(source: T.Source | T.Source[], options: T.OpenOptions = {}): Promise<T.Info & { notices: string[] }> {
    const request = ++this.#requests;
    const loaded = await Promise.all((Array.isArray(source) ? source : [source]).map(load));
    const stage = this.#stage;
    if (request < this.#granted) throw new DOMException("a later call has replaced the curves", "AbortError");
    stage.open(parse(loaded, { background: this.#options.background, ...options }));
    this.#granted = request;
    this.#changed(true);
    return { ...this.info(), notices: this.notices() };
  }

  /** Adds curves on top of the others, and gives their ids. The first ones in a view are framed. */
  add(points: T.Numbers, options: T.CurveOptions = {}): Uint32Array {
    const ids = this.#stage.add(points, options);
    this.#changed();
    return ids;
  }

  /** Moves all control points of these curves. `points` has those of each curve in turn. */
  setPoints(ids: T.Ids, points: T.Numbers): void {
    this.#stage.set_points(ids, points);
    this.#changed();
  }

  /** Sets a named value, with a number for each curve or for each point. */
  setValues(ids: T.Ids, name: string, numbers: number | T.Numbers): void {
    this.#stage.set_values(ids, name, numbers);
    this.#changed();
  }

  /** Changes the given parts of these curves' strokes. */
  setStyle(ids: T.Ids, style: T.Style): void {
    this.#stage.set_style(ids, style);
    this.#changed();
  }

  setVisible(ids: T.Ids, visible: boolean): void {
    this.#stage.set_visible(ids, visible);
    this.#changed();
  }

  remove(ids: T.Ids): void {
    this.#stage.remove(ids);
    this.#changed();
  }

  /** Removes all curves. Ids then count from 0 again. */
  clear(): void {
    this.#stage.open(new Files());
    this.#granted = ++this.#requests;
    this.#changed(true);
  }

  /** Changes the given options, and keeps the others. `null` restores a default. */
  setOptions(changes: T.Options): void {
    const [stage, options] = [this.#stage, merged(this.#options, changes)];
    stage.set_options(options);
    if (placesCamera(changes)) stage.place();
    else if (changesRoom(this.#options, options)) stage.refit();
    this.#options = options;
    this.#changed();
  }

  /** Fits the curves into the canvas, from where the options say, and gives {@link drawn}. */
  frame(options: T.CameraOptions = {}): Promise<void> {
    // Beside `eye`, `up` is the camera's own, and not the world's.
    const up = this.#options.eye ? { up: null } : {};
    this.setOptions({ view: null, eye: null, target: null, near: null, aspect: null, ...up, ...options });
    return this.drawn();
  }

  /** Moves the content by some pixels. */
  pan(x: number, y: number): void {
    requireFinite({ x, y });
    this.#stage.pan(x * this.#ratio, y * this.#ratio);
    this.#frames.request();
  }

  /** Turns 3D content as a drag of some pixels does. */
  orbit(x: number, y: number): void {
    requireFinite({ x, y });
    this.#stage.orbit(x * this.#ratio, y * this.#ratio);
    this.#frames.request();
  }

  /** Magnifies round a pixel, by default the middle one. */
  zoom(factor: number, x?: number, y?: number): void {
    const middle = (side = 0): number => side / 2 / this.#ratio;
    [x, y] = [x ?? middle(this.#size?.width), y ?? middle(this.#size?.height)];
    requireFinite({ factor, x, y });
    if (factor <= 0) throw new RangeError("factor must be positive");
    this.#stage.zoom(factor, x * this.#ratio, y * this.#ratio);
    this.#frames.request();
  }

  /** Settles once all changes so far are on the canvas. It rejects if their frame fails. */
  drawn(): Promise<void> {
    if (!this.#life.signal.aborted) this.#fit();
    return this.#frames.drawn;
  }

  /** The curve whose stroke is nearest to a pixel, if one comes within `radius`. */
  async pick(x: number, y: number, radius = 4): Promise<T.Hit | null> {
    requireFinite({ x, y, radius });
    // The GPU would find the crosses and polygons, which lie over the curves.
    const isPlain = !this.#options.controlPoints && !this.#options.controlPolygon;
    await this.drawn().catch(() => undefined);
    const [generation, ratio] = [this.#generation, this.#ratio];
    const onGpu = isPlain && this.#size !== null && this.#shown === generation;
    const hit = (await this.#renderer.pick(this.#stage, x * ratio, y * ratio, radius * ratio, onGpu)) as T.Hit | null;
    const facts = hit && generation === this.#generation && (this.#stage.describe(hit.id, hit.t) as T.Hit | null);
    return facts ? { ...hit, ...facts } : null;
  }

  /** The picture as a PNG file, drawn afresh. */
  async png(options: T.PictureOptions = {}): Promise<Blob> {
    if (this.#lacksFonts) await this.#loadFonts();
    const bytes = (await png(this.#fitted(), this.#renderer.backend, options)) as Uint8Array<ArrayBuffer>;
    return new Blob([bytes], { type: "image/png" });
  }

  /** Each pixel's sum of coverage times opacity. */
  async density(options: T.PictureOptions = {}): Promise<T.Sums> {
    return (await density(this.#fitted(), this.#renderer.backend, options)) as T.Sums;
  }

  /** The visible curves as polylines. */
  async tessellate(quality: T.Quality = {}): Promise<T.Polylines> {
    return (await tessellate(this.#stage, this.#renderer.backend, quality)) as T.Polylines;
  }

  /** Tessellates, and holds each vertex to its curve in f64: a check of this browser's GPU. */
  async validate(quality: T.Quality = {}): Promise<T.Validation> {
    return (await validate(this.#stage, this.#renderer.backend, quality)) as T.Validation;
  }

  /** Frees the curves and the device, and leaves the canvas blank and as it was found. */
  dispose(): void {
    if (this.#life.signal.aborted) return;
    this.#life.abort();
    this.#renderer.dispose();
    this.#own.free();
  }

  get #stage(): Stage {
    if (this.#life.signal.aborted) throw new Error("the view has been disposed of");
    return this.#own;
  }

  get #ratio(): number {
    return this.#size?.ratio ?? 1;
  }

  get #lacksFonts(): boolean {
    return Boolean(this.#options.colorbar) && !this.#hasFonts;
  }

  async #loadFonts(): Promise<void> {
    await loadFonts();
    if (this.#hasFonts || this.#life.signal.aborted) return;
    // The bar's text takes room from the curves.
    this.#own.refit();
    this.#hasFonts = this.#renderer.isColorbarStale = true;
  }

  #fitted(): Stage {
    const stage = this.#stage;
    this.#fit();
    return stage;
  }

  #changed(isReplaced = false): void {
    if (isReplaced) this.#generation++;
    this.#renderer.isColorbarStale = true;
    this.#frames.request();
  }

  #fit(): void {
    const [old, size] = [this.#size, this.#sizer.measure()];
    if (old?.width === size?.width && old?.height === size?.height && old?.ratio === size?.ratio) return;
    this.#size = size;
    if (size) this.#own.resize(size.width, size.height, size.ratio);
    this.#changed();
  }

  async #draw(isNew: boolean): Promise<boolean> {
    // Without the fonts the curves are still drawn, and the bar has no text.
    if (this.#lacksFonts) await this.#loadFonts().catch((error: Error) => this.#report(error));
    const size = this.#size;
    if (this.#life.signal.aborted || !size) return false;
    // A density's scale is known only after its frame, so the next one shows the bar.
    const hasLateBar = this.backend === "gpu" && Boolean(this.#options.density && this.#options.colorbar);
    this.#renderer.isColorbarStale ||= hasLateBar;
    const isUnfinished = await this.#renderer.draw(this.#own, () => {
      // Setting a size blanks the canvas, so it waits until the new picture is at hand.
      this.#sizer.setPixels(this.#size ?? size);
      this.#shown = this.#generation;
    });
    if (!this.#life.signal.aborted) this.dispatchEvent(new Event("draw"));
    return isUnfinished || (hasLateBar && isNew);
  }

  #report(error: Error): void {
    const event = new ErrorEvent("error", { error, message: error.message, cancelable: true });
    if (this.dispatchEvent(event)) console.error(error);
  }
}
