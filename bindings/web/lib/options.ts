/** How new options change those that a view has. */

import type { Options } from "./types.js";

type Name = keyof Options;

const EYE: Name[] = ["eye", "target", "near", "aspect"];
const ANGLES: Name[] = ["azimuth", "elevation"];
/** Setting any of the first clears the second, which could not stand beside it. */
const RIVALS: [set: Name[], cleared: Name[]][] = [
  [["view"], [...EYE, "from", ...ANGLES, "up", "fov", "margin"]],
  [EYE, ["view", "from", ...ANGLES, "margin", "stretch"]],
  [["from"], ["view", ...EYE, ...ANGLES]],
  [ANGLES, ["view", ...EYE, "from"]],
  [["tolerance"], ["segments"]],
  [["segments"], ["tolerance"]],
];
/** Taking the first away clears the second, which need it. */
const DEPENDANTS: [Name, Name[]][] = [
  ["mesh", ["meshColor"]],
  ["volume", ["slice", "volumeRange"]],
  ["image", ["imageExtent"]],
];
const PLACING: Name[] = ["view", ...EYE, "from", ...ANGLES, "up", "fov", "stretch", "noStretch", "margin"];

export function merged(options: Options, changes: Options): Options {
  if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
    throw new TypeError("the options must be an object");
  }
  const cleared = RIVALS.flatMap(([set, rivals]) => (set.some((name) => changes[name] != null) ? rivals : []));
  cleared.push(...DEPENDANTS.flatMap(([needed, names]) => (changes[needed] === null ? names : [])));
  // Beside `eye`, `up` is the camera's own, and not the world's.
  if (options.eye && (cleared.includes("eye") || changes.eye === null)) cleared.push("up");
  const kept = Object.entries(options).filter(([name]) => !cleared.includes(name as Name));
  const all = { ...Object.fromEntries(kept), ...changes };
  // The copy keeps later changes to the caller's arrays out.
  return structuredClone(Object.fromEntries(Object.entries(all).filter(([, value]) => value != null)));
}

export function placesCamera(changes: Options): boolean {
  return PLACING.some((name) => name in changes);
}

/** The changes that take away a camera of the caller's own. */
export const NO_GIVEN_CAMERA: Options = Object.fromEntries(["view", ...EYE].map((name) => [name, null]));
