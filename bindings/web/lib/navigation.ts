/** Turns the mouse, touch and keys into moves of a camera. Pixels are CSS pixels. */

/** Makes one of an engine's moves. */
export type Move = (name: "pan" | "drag" | "zoom" | "frame", ...args: unknown[]) => void;

type Place = [x: number, y: number];

const ZOOM_PER_NOTCH = 1.25;
/** In a wheel event's pixels, lines and pages. */
const NOTCH = [100, 3, 1];
/** A pinch on a touchpad comes as a wheel with Ctrl, in far smaller steps. */
const PINCH_GAIN = 5;
/** How far a click may slip before it is a drag. */
const SLIP = 3;
const KEY_STEP = 24;
const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function navigate(canvas: HTMLCanvasElement, move: Move, signal: AbortSignal): void {
  const pointers = new Map<number, Place>();
  let isDragging = false;
  const on = <Name extends keyof HTMLElementEventMap>(name: Name, act: (event: HTMLElementEventMap[Name]) => void): void =>
    canvas.addEventListener(name, act, { signal, passive: false });
  const placeOf = (event: MouseEvent): Place => {
    const { paddingLeft, paddingTop } = getComputedStyle(canvas);
    return [event.offsetX - parseFloat(paddingLeft), event.offsetY - parseFloat(paddingTop)];
  };
  const drag = ([x, y]: Place, pans: boolean): void => move(pans ? "pan" : "drag", x, y);

  on("pointerdown", (event) => {
    if (pointers.size === 0) isDragging = false;
    pointers.set(event.pointerId, placeOf(event));
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    const [last, now] = [pointers.get(event.pointerId), placeOf(event)];
    if (!last) return;
    const step: Place = [now[0] - last[0], now[1] - last[1]];
    isDragging ||= Math.hypot(...step) > SLIP;
    if (!isDragging) return;
    pointers.set(event.pointerId, now);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) return drag(step, event.shiftKey || event.buttons > 1);
    // What lies under each of two fingers stays there.
    const spread = ([x, y]: Place): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
    move("pan", step[0] / 2, step[1] / 2);
    move("zoom", spread(now) / spread(last), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
  });
  for (const name of ["pointerup", "pointercancel"] as const) on(name, (event) => pointers.delete(event.pointerId));
  on("wheel", (event) => {
    event.preventDefault();
    const notches = (-event.deltaY * (event.ctrlKey ? PINCH_GAIN : 1)) / (NOTCH[event.deltaMode] ?? 1);
    move("zoom", ZOOM_PER_NOTCH ** Math.max(-10, Math.min(notches, 10)), ...placeOf(event));
  });
  on("contextmenu", (event) => event.preventDefault());
  on("dblclick", () => move("frame", {}));
  on("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) drag([KEY_STEP * arrow[0], KEY_STEP * arrow[1]], event.shiftKey);
    else if (event.key === "+" || event.key === "=") move("zoom", ZOOM_PER_NOTCH);
    else if (event.key === "-") move("zoom", 1 / ZOOM_PER_NOTCH);
    else if (event.key === "Home" || event.key.toLowerCase() === "f") move("frame", {});
    else return;
    event.preventDefault();
  });

  const [touchAction, hadTabIndex] = [canvas.style.touchAction, canvas.hasAttribute("tabindex")];
  canvas.style.touchAction = "none";
  if (!hadTabIndex) canvas.tabIndex = 0;
  signal.addEventListener("abort", () => {
    canvas.style.touchAction = touchAction;
    if (!hadTabIndex) canvas.removeAttribute("tabindex");
  });
}
