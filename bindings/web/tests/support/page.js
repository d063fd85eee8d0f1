// Works the page as its user does.

import { readFileSync } from "node:fs";
import { basename } from "node:path";

import { PNG } from "pngjs";

import { expect } from "./fixtures.js";
import { canvasOf, difference, ink } from "./pictures.js";

export async function shown(page, title) {
  await expect(page.locator("#title")).toHaveText(title);
  await expect(page.locator("#loading")).toBeHidden();
}

export async function choose(page, paths) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open file" }).click()]);
  await chooser.setFiles(paths);
}

export async function open(page, ...paths) {
  await choose(page, paths);
  await shown(page, paths.map((path) => basename(path)).join(", "));
}

/** Starts on the lightest demo. */
export async function visit(page) {
  await page.goto("./#families");
  await shown(page, "Spline families");
}

export async function middle(page) {
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function type(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

export async function drag(page, right, down) {
  const [x, y] = await middle(page);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 2 });
  await page.mouse.up();
}

export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: button }).click()]);
  return { name: download.suggestedFilename(), content: readFileSync(await download.path()) };
}

/** Saves a PNG, and waits until the canvas shows the same. Its legend has few pixels, so that is compared apart. */
export async function savedPicture(page) {
  const picture = PNG.sync.read((await saved(page, "Save PNG")).content);
  const legendOf = (whole) => {
    const part = new PNG({ width: Math.round(whole.width / 8), height: whole.height });
    PNG.bitblt(whole, part, whole.width - part.width, 0, part.width, part.height, 0, 0);
    return part;
  };
  const differences = async () => {
    const canvas = await canvasOf(page);
    const ofLegend = ink(legendOf(picture)) > 0 ? difference(legendOf(canvas), legendOf(picture)) : 0;
    return Math.max(difference(canvas, picture), ofLegend);
  };
  await expect.poll(differences).toBeLessThan(0.005);
  return picture;
}
