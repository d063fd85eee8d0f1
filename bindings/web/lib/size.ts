/** Follows a canvas's size on the page, and the display's pixel ratio. */

/** WebGPU's least limit on a texture's side. A larger canvas gets fewer pixels than the display has. */
const LONGEST_SIDE = 8192;

export interface Size {
  width: number;
  height: number;
  /** The canvas's pixels for each CSS pixel. */
  ratio: number;
}

/** The canvas's content in CSS pixels, without transforms. It is empty while the canvas is not shown. */
function contentSize(canvas: HTMLCanvasElement): [number, number] {
  const style = getComputedStyle(canvas);
  const length = (name: string): number => parseFloat(style.getPropertyValue(name)) || 0;
  const edges = (...sides: string[]): number =>
    style.boxSizing === "border-box"
      ? sides.reduce((sum, side) => sum + length(`padding-${side}`) + length(`border-${side}-width`), 0)
      : 0;
  if (canvas.clientWidth === 0) return [0, 0];
  return [length("width") - edges("left", "right"), length("height") - edges("top", "bottom")];
}

/** Watches a canvas until `signal` aborts, and then leaves it as its owner had it. */
export class Sizer {
  #canvas: HTMLCanvasElement;
  /** The `width` and `height` that the canvas's owner has given it. */
  #given: { width: number; height: number };
  #hasOwnAspect: boolean;
  #attributes: MutationObserver;
  #onBlanked: () => void;
  /** The size that the browser last reported, in CSS pixels and in the display's. */
  #observed: { css: ResizeObserverSize; device: ResizeObserverSize } | undefined;

  /** `onResize` hears that the size may have changed, and `onBlanked` that the owner has set the canvas's pixels. */
  constructor(canvas: HTMLCanvasElement, onResize: () => void, onBlanked: () => void, signal: AbortSignal) {
    const { contain, containIntrinsicSize, aspectRatio } = canvas.style;
    this.#canvas = canvas;
    this.#given = { width: canvas.width, height: canvas.height };
    this.#hasOwnAspect = !/^(auto|$)/.test(getComputedStyle(canvas).aspectRatio);
    this.#onBlanked = onBlanked;
    this.#pin();

    this.#attributes = new MutationObserver((records) => this.#adopt(records));
    this.#attributes.observe(canvas, { attributeFilter: ["width", "height"] });
    const layout = new ResizeObserver((entries) => {
      const css = entries.at(-1)?.contentBoxSize[0];
      const device = entries.at(-1)?.devicePixelContentBoxSize?.[0];
      this.#observed = css && device && { css, device };
      onResize();
    });
    // Safari does not know the display's pixels.
    const isExact = "devicePixelContentBoxSize" in ResizeObserverEntry.prototype;
    layout.observe(canvas, { box: isExact ? "device-pixel-content-box" : "content-box" });
    const watchRatio = (): void => {
      const changed = (): void => {
        watchRatio();
        onResize();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true, signal });
    };
    watchRatio();
    signal.addEventListener("abort", () => {
      layout.disconnect();
      this.#attributes.disconnect();
      Object.assign(canvas.style, { contain, containIntrinsicSize, aspectRatio });
      Object.assign(canvas, this.#given);
    });
  }

  /** `null` while there is no room to draw in. */
  measure(): Size | null {
    this.#adopt(this.#attributes.takeRecords());
    const { isConnected } = this.#canvas;
    const [width, height] = isConnected ? contentSize(this.#canvas) : [this.#given.width, this.#given.height];
    const ratio = Math.min(isConnected ? devicePixelRatio : 1, LONGEST_SIDE / Math.max(width, height));
    const size = { width: this.#pixels("inlineSize", width, ratio), height: this.#pixels("blockSize", height, ratio), ratio };
    return size.width > 0 && size.height > 0 ? size : null;
  }

  /** This blanks the canvas if it has another size. */
  setPixels(width: number, height: number): void {
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    this.#attributes.takeRecords();
  }

  /** The browser snaps each edge to the display's pixels, so rounding the length could be one off, and blur the picture. */
  #pixels(side: keyof ResizeObserverSize, length: number, ratio: number): number {
    const { css, device } = this.#observed ?? {};
    const isCurrent = css && device && Math.abs(css[side] - length) < 0.02 && Math.abs(device[side] - length * ratio) <= 1;
    if (isCurrent) return Math.min(device[side], LONGEST_SIDE);
    const start = this.#canvas.getBoundingClientRect()[side === "inlineSize" ? "left" : "top"];
    // The layout is in 64ths of a pixel, so an edge at just under a half is at the half.
    const snapped = (edge: number): number => Math.round(Math.round(64 * edge * ratio) / 64);
    return Math.min(snapped(start + length) - snapped(start), LONGEST_SIDE);
  }

  #adopt(records: MutationRecord[]): void {
    if (records.length === 0) return;
    for (const side of records.map(({ attributeName }) => attributeName as "width" | "height")) {
      this.#given[side] = this.#canvas[side];
    }
    this.#pin();
    this.#onBlanked();
  }

  /** Where CSS gives it no size, a canvas is as large as its pixels are many, and would grow with each frame. */
  #pin(): void {
    const [{ width, height }, { style }] = [this.#given, this.#canvas];
    if (!this.#hasOwnAspect) style.aspectRatio = `${width} / ${height}`;
    Object.assign(style, { contain: "size", containIntrinsicSize: `${width}px ${height}px` });
  }
}
