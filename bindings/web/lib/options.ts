/** How new options change those that a view has. */

import type { Options } from "./types.js";

type Name = keyof Options;

/** The ways to give a camera. */
const CAMERAS: Name[][] = [["view"], ["eye", "target", "near", "aspect"], ["from"], ["azimuth", "elevation"]];
/** Setting one of a group's ways clears the others. */
const RIVALS: Name[][][] = [CAMERAS, [["tolerance"], ["segments"]]];
const PLACING: Name[] = [...CAMERAS.flat(), "up", "fov", "ortho", "stretch", "margin"];
/** These change how much room the content needs, or has. */
const SIZING: Name[] = ["width", "widthBy", "widthRange", "scaleFactor", "colorbar", "controlPoints", "controlPolygon"];

export function merged(options: Options, changes: Options): Options {
  if (typeof changes !== "object" || changes === null || Array.isArray(changes)) {
    throw new TypeError("the options must be an object");
  }
  const isSet = (way: Name[]): boolean => way.some((name) => changes[name] != null);
  const cleared = RIVALS.flatMap((ways) => (ways.some(isSet) ? ways.filter((way) => !isSet(way)).flat() : []));
  const kept = Object.entries(options).filter(([name]) => !cleared.includes(name as Name));
  const all = { ...Object.fromEntries(kept), ...changes };
  // The copy keeps later changes to the caller's arrays out.
  return structuredClone(Object.fromEntries(Object.entries(all).filter(([, value]) => value != null)));
}

export function placesCamera(changes: Options): boolean {
  return PLACING.some((name) => name in changes);
}

export function changesRoom(before: Options, after: Options): boolean {
  const names: Name[] = after.colorbar ? [...SIZING, "colorBy", "colorRange", "density"] : SIZING;
  return names.some((name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]));
}
