/** A view, with its files, demos and controls. */

import type { Info, OpenOptions, OptionInfo, Options, Progress, Side, View } from "../lib/splinecast.js";
import { Controls } from "./controls.js";
import { DEMOS } from "./demos.js";
import { element } from "./dom.js";
import { partsOf } from "./fields.js";
import { download, onChoice, stemOf } from "./files.js";
import { hideError, hideProgress, revealNotices, showError, showNotices, showProgress, showShare } from "./messages.js";
import { Player } from "./player.js";
import { Reading } from "./reading.js";
import { type SavedState, type State, savedPage } from "./saved.js";
import { Surroundings, kindOf } from "./surroundings.js";
import { Tip } from "./tip.js";

const UNFRAMED: Options = { from: null, azimuth: null, elevation: null };
const FRESH: State = { demo: "", files: [], reading: {}, controls: {}, viewpoint: {}, pose: null };

interface Task {
  title: string;
  abort: AbortController;
  done?: Promise<void>;
}

function titleOf({ demo, files }: State): string {
  return DEMOS[demo]?.title ?? files.map(({ name }) => name).join(", ");
}

/** Whether a view of the one still suits the other: on each axis, they share half of what they span. */
function liesAlike(first: Info["bounds"], second: Info["bounds"]): boolean {
  if (!first || !second) return false;
  return ([0, 1, 2] as const).every((axis) => {
    const lows = [first.min[axis], second.min[axis]];
    const highs = [first.max[axis], second.max[axis]];
    return 2 * (Math.min(...highs) - Math.max(...lows)) >= Math.max(...highs) - Math.min(...lows);
  });
}

export class Page {
  #view: View<true>;
  #controls: Controls;
  #reading: Reading;
  #tip: Tip;
  #player: Player;
  #surroundings: Surroundings;
  #demos = element("demo", HTMLSelectElement);
  /** What is in the picture, as it was opened. */
  #shown = FRESH;
  #info: Info | undefined;
  /** The files that the form for reading is about. They may still be waiting for its answers. */
  #files: File[] = [];
  #wasFormOpen = false;
  /** The form's options that the view has been given. */
  #applied: Options = {};
  /** The reading or saving that is under way. */
  #task: Task | undefined;
  #replacing: Promise<void> = Promise.resolve();
  /** Whether the error that is shown is about the look, so that a later success ends it. */
  #isLookAtFault = false;

  constructor(view: View<true>, maps: string[], list: OptionInfo[]) {
    this.#view = view;
    this.#tip = new Tip(view);
    this.#player = new Player(view);
    this.#surroundings = new Surroundings(view, (work) => void work.then(() => this.#endLookError(), (error: unknown) => this.#showLookError(error)));
    onChoice("surround", "surrounding-files", (files) => this.#surroundings.add(files));
    this.#controls = new Controls(maps, list, () => void this.#applyControls());
    this.#reading = new Reading(list, () => void this.#readAgain());
    this.#demos.append(...Object.entries(DEMOS).map(([name, { title }]) => new Option(title, name)));
    this.#demos.addEventListener("change", () => this.showDemo(this.#demos.value));
    element("sides", HTMLElement).addEventListener("click", ({ target }) => {
      if (target instanceof HTMLButtonElement) void this.#lookFrom(target.value);
    });
    element("save", HTMLElement).addEventListener("click", () => void this.#save("png", () => view.png({ still: true })));
    element("save-animation", HTMLElement).addEventListener("click", () => void this.#save("png", () => view.png()));
    element("save-page", HTMLElement).addEventListener("click", () => void this.#save("html", (task) => this.#asOneFile(task)));
    view.addEventListener("error", (event) => this.#showLookError((event as ErrorEvent).error));
    view.addEventListener("progress", (event) => this.#showProgress((event as CustomEvent<Progress>).detail));
    view.addEventListener("draw", () => showShare(view.share));
    view.addEventListener("fallback", () => this.#showBackend());
    this.#showBackend();
  }

  showDemo(name: string): void {
    const demo = Object.hasOwn(DEMOS, name) ? DEMOS[name] : undefined;
    if (!demo) return this.showDemo("knot");
    void this.#surroundings.change(() => []);
    this.#show({ ...FRESH, demo: name, controls: demo.settings, viewpoint: demo.camera ?? {} });
  }

  /** Meshes, volumes and images join the curves, and any other files replace them. */
  open(chosen: File[]): void {
    const files = chosen.filter((file) => kindOf(file) === null);
    if (files.length > 0) this.#show({ ...FRESH, files });
    if (files.length < chosen.length) this.#surroundings.add(chosen.filter(kindOf));
  }

  async restore({ surroundings, ...state }: SavedState): Promise<void> {
    await this.#surroundings.change(() => surroundings);
    this.#show(state);
  }

  #show(state: State): void {
    this.#files = state.files;
    this.#wasFormOpen = this.#reading.isOpen;
    this.#reading.reset(state.reading);
    void this.#load(state, true);
  }

  async #readAgain(): Promise<void> {
    const state = { ...FRESH, files: this.#files, reading: this.#reading.settings() };
    if (this.#files !== this.#shown.files) return this.#load(state, false);
    return this.#load({ ...state, ...(await this.#look()) }, false);
  }

  /** All that the user has chosen since the curves were read. */
  async #look(): Promise<Pick<State, "controls" | "viewpoint" | "pose">> {
    const pose = await this.#view.pose();
    const { from, azimuth, elevation } = this.#view.options;
    return { controls: this.#controls.settings(), viewpoint: { from, azimuth, elevation }, pose };
  }

  #load(state: State, isNew: boolean): Promise<void> {
    const title = titleOf(state);
    const reading = this.#reading.options();
    const isFirstSight = isNew || state.files !== this.#shown.files;
    return this.#run("Reading", title, async ({ abort: { signal } }) => {
      const isLatest = (): boolean => this.#task?.abort.signal === signal;
      // A demo takes several calls, which must not mix with those of the next.
      const replaced = this.#replacing.then(() => this.#replace(state, { ...reading, signal }, isFirstSight));
      this.#replacing = replaced.catch(() => undefined);
      try {
        await replaced;
      } catch (error) {
        if (isLatest()) this.#showFailure(error, title, isNew);
        return;
      }
      await this.#applyControls();
      if (!isLatest()) return;
      if (isFirstSight) revealNotices();
      this.#showProgress({ task: "drawing", share: null });
      await this.#view.drawn().catch(() => undefined);
    });
  }

  async #replace(state: State, reading: OpenOptions, isFirstSight: boolean): Promise<void> {
    const view = this.#view;
    const options = this.#controls.optionsFor(state.controls);
    // Each file is read for white, on which it first appears.
    const how = { ...reading, background: "white", pose: state.pose, options: { ...options, ...UNFRAMED, ...state.viewpoint } };
    let info: Info = await view.open(state.files, how);
    if (state.demo) {
      const curves = DEMOS[state.demo]?.curves() ?? [];
      await Promise.all([...curves.map((some) => view.add(...some)), state.pose && view.setPose(state.pose)]);
      info = await view.info();
    }
    if (!isFirstSight && !liesAlike(info.bounds, this.#info?.bounds ?? null)) await view.setOptions({ view: null });
    this.#applied = options;
    this.#begin(state, info);
  }

  /** Only the latest task goes on. */
  async #run(verb: string, title: string, work: (task: Task) => Promise<void>): Promise<void> {
    const task: Task = { title, abort: new AbortController() };
    this.#player.stop();
    this.#task?.abort.abort();
    this.#task = task;
    hideError();
    showProgress(`${verb} ${title}`, null, () => this.#cancel());
    await (task.done = work(task).finally(() => {
      if (this.#task !== task) return;
      this.#task = undefined;
      hideProgress();
    }));
  }

  #cancel(): void {
    this.#task?.abort.abort();
    this.#view.cancelFrame();
    hideProgress();
  }

  #showProgress({ task, share }: Progress): void {
    if (this.#task?.abort.signal.aborted) return;
    const title = this.#task?.title ?? titleOf(this.#shown);
    showProgress(`${task === "reading" ? "Reading" : "Drawing"} ${title}`, share, () => this.#cancel());
    const end = (): unknown => this.#task ?? hideProgress();
    if (!this.#task) this.#view.drawn().then(end, end);
  }

  #showFailure(error: unknown, title: string, isNew: boolean): void {
    const isCancelled = (error as Error).name === "AbortError";
    const mentions = this.#reading.mentionsIn(partsOf(error));
    this.#isLookAtFault = false;
    if (isNew && mentions.length === 0) {
      // No answer in the form would help, so it goes back to the files in the picture.
      this.#files = this.#shown.files;
      this.#reading.reset(this.#shown.reading, this.#wasFormOpen);
      this.#showReading();
    } else if (this.#files !== this.#shown.files) {
      this.#reading.show(title, { isTable: true, isInPicture: false });
    }
    if (!isCancelled) showError(error, mentions.length > 0 ? this.#reading.ask(mentions) : []);
  }

  #showReading(): void {
    if (this.#shown.files.length > 0) this.#reading.show("", { isTable: this.#info?.format === "table", isInPicture: true });
  }

  #begin(state: State, info: Info): void {
    const title = titleOf(state);
    this.#shown = state;
    this.#info = info;
    this.#tip.follow(info);
    this.#demos.value = state.demo;
    history.replaceState(null, "", Object.assign(new URL(location.href), { hash: state.demo }));
    document.title = `${title} – splinecast`;
    element("title", HTMLElement).textContent = title;
    const count = `${info.curves.toLocaleString("en")} ${info.curves === 1 ? "curve" : "curves"}`;
    element("summary", HTMLElement).textContent = [count, info.format, info.units].filter(Boolean).join(" · ");
    if (state.files === this.#files) this.#showReading();
    this.#controls.show(info, state.controls);
  }

  /** Only what has changed is passed on, since an option of the camera would place it afresh. */
  async #applyControls(): Promise<void> {
    const options = this.#controls.options();
    const isChanged = ([name, value]: [string, unknown]): boolean => JSON.stringify(value) !== JSON.stringify(this.#applied[name as keyof Options]);
    const changes: Options = Object.fromEntries(Object.entries(options).filter(isChanged));
    const before = this.#applied;
    if (options.animate) this.#player.seek().catch(showError);
    this.#applied = options;
    if (!(await this.#set(changes))) this.#applied = { ...this.#applied, ...Object.fromEntries(Object.keys(changes).map((name) => [name, before[name as keyof Options]])) };
  }

  async #lookFrom(side: string): Promise<void> {
    if (side === "fit") await this.#view.frame().catch((error: unknown) => this.#showLookError(error));
    else await this.#set(side ? { from: side as Side } : { ...UNFRAMED, ...DEMOS[this.#shown.demo]?.camera });
  }

  /** It tells whether the view has taken the changes. */
  async #set(changes: Options): Promise<boolean> {
    this.#tip.hide();
    try {
      const [, messages] = await Promise.all([Object.keys(changes).length > 0 && this.#view.setOptions(changes), this.#view.messages()]);
      showNotices(messages, titleOf(this.#shown));
    } catch (error) {
      this.#showLookError(error);
      return false;
    }
    this.#endLookError();
    return true;
  }

  #endLookError(): void {
    if (this.#isLookAtFault) hideError();
    this.#isLookAtFault = false;
  }

  #showLookError(error: unknown): void {
    this.#isLookAtFault = true;
    if (!this.#task) hideProgress();
    showError(error);
  }

  async #save(extension: string, make: (task: Task) => Promise<Blob>): Promise<void> {
    // A save would stop the reading that is under way.
    while (this.#task) await this.#task.done;
    const first = this.#shown.files[0];
    const name = `${(first ? stemOf(first.name) : titleOf(this.#shown)) || "splinecast"}.${extension}`;
    await this.#run("Saving", name, async (task) => {
      try {
        const blob = await make(task);
        if (!task.abort.signal.aborted) download(blob, name);
      } catch (error) {
        if (!task.abort.signal.aborted) showError(error);
      }
    });
  }

  async #asOneFile({ title, abort: { signal } }: Task): Promise<Blob> {
    const report = (share: number): void => showProgress(`Saving ${title}`, share, () => this.#cancel());
    return savedPage({ ...this.#shown, ...(await this.#look()), surroundings: await this.#surroundings.items() }, signal, (share) => signal.aborted || report(share));
  }

  #showBackend(): void {
    const { backend, fallbackReason } = this.#view;
    const onCpu = fallbackReason === null ? "Drawn on the CPU" : "Drawn on the CPU, without WebGPU";
    const textContent = backend === "gpu" ? "Drawn with WebGPU" : onCpu;
    Object.assign(element("backend", HTMLElement), { textContent, title: fallbackReason ?? "" });
  }
}
