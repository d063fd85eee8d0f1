/** Draws when something has changed, and never while the last frame is still being drawn. */

interface Waiter {
  promise: Promise<void>;
  resolve: () => void;
  reject: (error: unknown) => void;
}

function waiter(): Waiter {
  const made = {} as Waiter;
  made.promise = new Promise((resolve, reject) => Object.assign(made, { resolve, reject }));
  // Nobody need wait for a frame. Its error is also an event.
  made.promise.catch(() => undefined);
  return made;
}

/** A hidden page gets no animation frames, but a caller may be waiting. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    const go = (): void => {
      document.removeEventListener("visibilitychange", go);
      resolve();
    };
    document.addEventListener("visibilitychange", go);
    if (document.hidden) setTimeout(go);
    else requestAnimationFrame(go);
  });
}

export class Frames {
  #draw: () => Promise<boolean>;
  #onError: (error: unknown) => void;
  /** For the changes that no frame has yet begun to draw. */
  #due: Waiter | undefined;
  #latest: Promise<void> = Promise.resolve();
  #isRunning = false;

  /** `draw` tells whether the picture needs another frame. */
  constructor(draw: () => Promise<boolean>, onError: (error: unknown) => void) {
    this.#draw = draw;
    this.#onError = onError;
  }

  /** Settles once all that was requested so far has been drawn. */
  get drawn(): Promise<void> {
    return this.#latest;
  }

  request(): void {
    this.#latest = (this.#due ??= waiter()).promise;
    if (!this.#isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    let waiting: Waiter[] = [];
    while (this.#due || waiting.length > 0) {
      await nextTurn();
      const due = this.#due;
      this.#due = undefined;
      if (due) waiting.push(due);
      try {
        // While changes keep coming, nobody waits for more than two frames.
        const isUnfinished = await this.#draw();
        const served = isUnfinished ? waiting.splice(0, waiting.length - 1) : waiting.splice(0);
        for (const { resolve } of served) resolve();
      } catch (error) {
        for (const { reject } of waiting) reject(error);
        waiting = [];
        this.#onError(error);
      }
    }
    this.#isRunning = false;
  }
}
