import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

import { PNG } from "pngjs";

import { expect, test } from "./fixtures.js";

/** Writes a file into the test's own folder, and gives its path. */
export function written(name, content) {
  const path = test.info().outputPath(name);
  writeFileSync(path, content);
  return path;
}

export function program(...args) {
  return execFileSync(process.env.SPLINECAST, args.map(String), { stdio: "pipe" });
}

/** What `splinecast render` draws on the CPU. */
export function native(file, { width, height }, flags = "") {
  const path = test.info().outputPath("native.png");
  program("render", file, "--backend", "cpu", "--size", `${width}x${height}`, "-o", path, ...flags.split(" ").filter(Boolean));
  return PNG.sync.read(readFileSync(path));
}

export async function canvasOf(page, selector = "canvas") {
  const address = await page.locator(selector).evaluate((canvas) => canvas.toDataURL());
  return PNG.sync.read(Buffer.from(address.split(",")[1], "base64"));
}

const premultiplied = (data, at) => [0, 1, 2].map((k) => (data[at + k] * data[at + 3]) / 255).concat(data[at + 3]);
const apart = (a, b) => Math.max(...a.map((channel, k) => Math.abs(channel - b[k])));

/** The number of pixels that differ from the first by more than a quarter of the range. */
export function ink({ data }) {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) count += apart(premultiplied(data, at), premultiplied(data, 0)) > 64;
  return count;
}

/** The first and last columns and rows that have such a pixel. */
export function inkBox({ width, data }) {
  const places = Array.from({ length: data.length / 4 }, (_, k) => k).filter((k) => apart(premultiplied(data, 4 * k), premultiplied(data, 0)) > 64);
  const [columns, rows] = [places.map((k) => k % width), places.map((k) => Math.floor(k / width))];
  return { left: Math.min(...columns), right: Math.max(...columns), top: Math.min(...rows), bottom: Math.max(...rows) };
}

/** The pixels that differ by more than a quarter of the range, as a share of the expected ink. */
export function difference(actual, expected) {
  if (actual.width !== expected.width || actual.height !== expected.height) return Infinity;
  let count = 0;
  for (let at = 0; at < actual.data.length; at += 4) {
    count += apart(premultiplied(actual.data, at), premultiplied(expected.data, at)) > 64;
  }
  return count / ink(expected);
}

/** The back ends may choose different vertices, each within a quarter pixel. */
const MOST_DIFFERENT = 0.03;

export function expectSame(actual, expected) {
  written("actual.png", PNG.sync.write(actual));
  expect(ink(expected)).toBeGreaterThan(50);
  expect(difference(actual, expected)).toBeLessThan(MOST_DIFFERENT);
}

/** Waits until the canvas shows what the native program draws. */
export async function expectCanvas(page, file, flags) {
  const size = await page.locator("canvas").evaluate((canvas) => {
    const edge = (side) => Math.round(canvas.getBoundingClientRect()[side] * devicePixelRatio);
    return { width: edge("right") - edge("left"), height: edge("bottom") - edge("top") };
  });
  const expected = native(file, size, flags);
  expect(ink(expected)).toBeGreaterThan(50);
  await expect.poll(async () => difference(await canvasOf(page), expected)).toBeLessThan(MOST_DIFFERENT);
}
