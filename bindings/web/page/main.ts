/** The page: a view, with files, demos and controls round it. `?backend=cpu` and `#DEMO` choose how it starts. */

import { type AttachOptions, type CameraOptions, type Options, type Side, type View, attach, colormaps } from "../lib/splinecast.js";
import { Controls, type Settings } from "./controls.js";
import { DEMOS } from "./demos.js";
import { element, text } from "./dom.js";
import { download, onFiles } from "./files.js";
import { hideError, hideProgress, offerRemedy, painted, showError, showProgress } from "./messages.js";
import { Table, namesField, reworded, suggestedColumns } from "./table.js";
import { Tip } from "./tip.js";

const UNFRAMED: CameraOptions = { from: null, azimuth: null, elevation: null };
/** A table that is this much wider than tall, or the reverse, has axes in different units. */
const MOST_SLENDER = 25;

class Page {
  #view: View;
  #controls: Controls;
  #tip: Tip;
  #table = new Table(() => this.#read());
  /** The latest files, which the table's form reads again. */
  #files: File[] = [];
  /** The files in the picture, and a way back to the form that they were read with. */
  #shown = { files: this.#files, restoreForm: this.#table.remember() };
  #demos = element("demo", HTMLSelectElement);
  #title = "";
  #home: CameraOptions = UNFRAMED;
  /** Counts the tasks, of which only the latest may show anything. */
  #tasks = 0;

  constructor(view: View, maps: string[]) {
    this.#view = view;
    this.#tip = new Tip(view);
    this.#controls = new Controls(maps, (options) => this.#set(options));
    this.#demos.append(...Object.entries(DEMOS).map(([name, { title }]) => new Option(title, name)));
    this.#demos.addEventListener("change", () => this.showDemo(this.#demos.value));
    element("sides", HTMLElement).addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement) this.#set(target.value ? { from: target.value as Side } : this.#home);
    });
    element("save", HTMLElement).addEventListener("click", () => void this.#save());
    view.addEventListener("error", (event) => showError((event as ErrorEvent).error));
    view.addEventListener("fallback", () => this.#showBackend());
    this.#showBackend();
  }

  showDemo(name: string): void {
    const demo = Object.hasOwn(DEMOS, name) ? DEMOS[name] : undefined;
    if (!demo) return this.showDemo("knot");
    this.#files = [];
    this.#table.reset();
    void this.#load(demo.title, () => {
      this.#view.clear();
      demo.add(this.#view);
      this.#begin(demo.title, name, demo.settings, demo.camera);
    });
  }

  open(files: File[]): void {
    this.#files = files;
    this.#table.reset();
    this.#read();
  }

  #read(): void {
    const title = this.#files.map((file) => file.name).join(", ");
    void this.#load(title, async () => {
      // Each file starts on white, for which its colours are chosen.
      const { format, bounds } = await this.#view.open(this.#files, { ...this.#table.options(), background: "white" });
      if (format === "table") this.#table.show(false);
      const [width = 0, height = 0, depth] = bounds?.max.map((most, axis) => most - (bounds.min[axis] ?? 0)) ?? [];
      const isSlender = Math.max(width, height) > MOST_SLENDER * Math.min(width, height);
      const kept = this.#files === this.#shown.files ? this.#controls.settings() : {};
      this.#begin(title, "", { ...kept, stretch: format === "table" && depth === 0 && isSlender });
    });
  }

  async #load(title: string, replace: () => Promise<void> | void): Promise<void> {
    const task = ++this.#tasks;
    const isLatest = (): boolean => task === this.#tasks;
    hideError();
    showProgress(`Reading ${title}`);
    try {
      await painted();
      if (isLatest()) await replace();
      if (isLatest()) showProgress(`Drawing ${title}`);
      await this.#view.drawn();
    } catch (error) {
      if (isLatest()) this.#showFailure(error as Error);
    }
    if (isLatest()) hideProgress();
  }

  #showFailure({ message }: Error): void {
    showError(reworded(message));
    if (namesField(message)) {
      this.#table.show(true);
    } else if (this.#files !== this.#shown.files) {
      this.#files = this.#shown.files;
      this.#shown.restoreForm();
    }
    const columns = suggestedColumns(message);
    if (columns) offerRemedy(`Use ${columns}`, () => this.#table.chooseColumns(columns));
  }

  #begin(title: string, demo: string, settings: Settings, camera?: CameraOptions): void {
    const info = this.#view.info();
    this.#shown = { files: this.#files, restoreForm: this.#table.remember() };
    [this.#title, this.#demos.value, this.#home] = [title, demo, { ...UNFRAMED, ...camera }];
    history.replaceState(null, "", demo ? `#${demo}` : location.pathname + location.search);
    document.title = `${title} – splinecast`;
    element("title", HTMLElement).textContent = title;
    const count = `${info.curves.toLocaleString("en")} ${info.curves === 1 ? "curve" : "curves"}`;
    element("summary", HTMLElement).textContent = [count, info.format, info.units].filter(Boolean).join(" · ");
    this.#controls.reset(info, settings);
    this.#set({ ...this.#controls.look(), ...this.#controls.camera(), ...this.#home });
  }

  #set(options: Options): void {
    this.#tip.hide();
    try {
      this.#view.setOptions(options);
    } catch (error) {
      showError(error);
    }
    const list = element("notices", HTMLElement);
    const notices = this.#view.notices().map((notice) => reworded(notice.replace(`${this.#title}: `, "")));
    // A screen reader would read them out again.
    if (list.textContent !== notices.join("")) list.replaceChildren(...notices.map((notice) => text("li", notice)));
  }

  async #save(): Promise<void> {
    const [task, name] = [this.#tasks, `${this.#title.replace(/(\.\w+)?(\.gz)?(, .*)?$/, "") || "splinecast"}.png`];
    showProgress(`Saving ${name}`);
    try {
      await painted();
      download(await this.#view.png(), name);
    } catch (error) {
      showError(error);
    }
    if (task === this.#tasks) hideProgress();
  }

  #showBackend(): void {
    const { backend, fallbackReason } = this.#view;
    const onCpu = fallbackReason === null ? "Drawn on the CPU" : "Drawn on the CPU, without WebGPU";
    const textContent = backend === "gpu" ? "Drawn with WebGPU" : onCpu;
    Object.assign(element("backend", HTMLElement), { textContent, title: fallbackReason ?? "" });
  }
}

async function start(): Promise<Page> {
  showProgress("Starting");
  const backend = (new URLSearchParams(location.search).get("backend") ?? "auto") as AttachOptions["backend"];
  const page = new Page(await attach(element("canvas", HTMLCanvasElement), { backend }), await colormaps());
  page.showDemo(location.hash.slice(1));
  addEventListener("hashchange", () => page.showDemo(location.hash.slice(1)));
  return page;
}

const started = start();
started.catch((error: unknown) => {
  hideProgress();
  showError(error);
});
// A file may come while the wasm is still on its way.
onFiles((files) => void started.then((page) => page.open(files), showError));
