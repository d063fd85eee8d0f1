/** Numbers as the page writes them. */

import type { DateScale, Info, Range } from "../lib/splinecast.js";

/** A value is written finely enough to tell so many steps of its range apart. */
const STEPS = 1000;
export const AXES = ["x", "y", "z"];

/** With the digits that tell it from a number `step` away, and at least four. */
export function written(number: number, step: number, dates?: DateScale): string {
  if (dates) return writtenDate(number, step, dates);
  if (Math.abs(number) < step / 1000) return "0";
  const needed = step > 0 ? Math.floor(Math.log10(Math.abs(number))) - Math.floor(Math.log10(step)) + 1 : 12;
  const whole = Math.abs(number) < 1e15 ? Math.ceil(Math.log10(Math.abs(number))) : 0;
  return String(Number(number.toPrecision(Math.min(Math.max(needed, whole, 4), 17))));
}

function writtenDate(number: number, step: number, { origin, unit, isTimeOfDay }: DateScale): string {
  const date = new Date(Math.round(1000 * (origin + unit * number)));
  if (Number.isNaN(date.getTime())) return written(number, step);
  const seconds = unit * step;
  const [day = "", time = ""] = date.toISOString().slice(0, -1).split("T");
  const clock = time.slice(0, seconds >= 60 ? 5 : seconds >= 1 ? 8 : 12);
  if (isTimeOfDay) return clock;
  return seconds >= 86_400 ? day : `${day}T${clock}`;
}

/** The range of a value, or else of an axis. */
export function rangeOf({ values, bounds }: Info, name: string): Range | null {
  if (Object.hasOwn(values, name)) return values[name] ?? null;
  const [low, high] = [bounds?.min, bounds?.max].map((corner) => corner?.[AXES.indexOf(name)]);
  return low === undefined || high === undefined ? null : [low, high];
}

export function datesOf({ dates }: Info, name: string): DateScale | undefined {
  return Object.hasOwn(dates, name) ? dates[name] : undefined;
}

export function writtenValue(info: Info, name: string, number: number): string {
  const [low, high] = rangeOf(info, name) ?? [0, 0];
  return written(number, (high - low) / STEPS, datesOf(info, name));
}

/** The number that a field's text stands for, or NaN. */
export function parsedValue(info: Info, name: string, typed: string): number {
  const dates = datesOf(info, name);
  if (!dates || !Number.isNaN(Number(typed))) return typed.trim() === "" ? NaN : Number(typed);
  const full = dates.isTimeOfDay ? `1970-01-01T${typed}` : typed;
  return (Date.parse(full.includes("T") ? `${full}Z` : full) / 1000 - dates.origin) / dates.unit;
}
