// Moving the camera.
/* global splinecast, canvas, view */

import { readFileSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";
import { drag, middle, open, savedPicture, visit } from "./support/page.js";
import { canvasOf, difference, expectCanvas, inkBox } from "./support/pictures.js";
import { FORMATS, coils } from "./support/samples.js";

const sightOf = ({ eye, target }) => eye.map((at, axis) => (at - target[axis]) / Math.hypot(...eye.map((own, k) => own - target[k])));
const closeTo = (numbers) => numbers.map((number) => expect.closeTo(number, 6));

test("an orbited view survives a resize, a fit and the loss of perspective", async ({ blank: page }) => {
  await page.evaluate(async (scene) => {
    window.view = await splinecast.attach(canvas, { up: "x" });
    await view.open(new Blob([scene]));
    view.orbit(25, 10);
    view.zoom(0.8);
    await view.drawn();
  }, readFileSync(coils(), "utf8"));
  const sight = sightOf(await page.evaluate(() => view.camera));
  const margins = async () => {
    const picture = await canvasOf(page);
    const { left, right, top, bottom } = inkBox(picture);
    return [left, picture.width - 1 - right, top, picture.height - 1 - bottom];
  };
  await page.evaluate(() => Object.assign(canvas, { width: 60, height: 160 }) && view.drawn());
  expect(Math.min(...(await margins()))).toBeGreaterThan(4);

  await page.evaluate(() => view.frame());
  expect(sightOf(await page.evaluate(() => view.camera))).toEqual(closeTo(sight));
  expect(Math.min(...(await margins()))).toBeLessThan(5);
  expect(Math.min(...(await margins()))).toBeGreaterThan(0);

  const [before, after] = await page.evaluate(() => {
    view.zoom(2, 20, 70);
    const before = view.camera;
    view.setOptions({ ortho: true });
    return [before, view.camera];
  });
  expect(after).toMatchObject({ eye: closeTo(before.eye), target: closeTo(before.target), ortho: true });
});

test("zooming closes in on a curve at any depth, and stops before f64 fails", async ({ blank: page }) => {
  const found = await page.evaluate(async () => {
    window.view = await splinecast.attach(canvas, { eye: [0, 0, 20], target: [0, 0, 0] });
    const faults = [];
    view.addEventListener("error", ({ message }) => faults.push(message));
    const zoom = async (steps) => {
      for (let step = 0; step < steps; step++) view.zoom(2);
      await view.drawn();
      const [left, right] = [await view.pick(40, 60), await view.pick(120, 60)];
      return Math.abs(right.point[0] - left.point[0]);
    };
    view.add([-9, 0, -6, 9, 0, -6], { dimension: 3 });
    const growth = (await zoom(0)) / (await zoom(8));
    view.clear();
    view.setOptions({ view: [-300, -300, 300, 300] });
    view.add([-300, 0, -100, 0, 100, 0, 300, 0], { type: "bezier" });
    return { growth, spans: [await zoom(100), await zoom(5)], faults };
  });
  expect(found.growth / 256).toBeCloseTo(1, 1);
  expect(found.spans[0]).toBeLessThan(1e-5);
  expect(found).toMatchObject({ spans: [found.spans[0], found.spans[0]], faults: [] });
});

test("Front shows a flat drawing as it opened @cpu", async ({ page }) => {
  await visit(page);
  for (const format of ["svg", "dxf"]) {
    const path = FORMATS[format]();
    await open(page, path);
    const opened = await canvasOf(page);
    await drag(page, 60, 30);
    await expect.poll(async () => difference(await canvasOf(page), opened)).toBeGreaterThan(0.5);
    await page.getByRole("button", { name: "Front" }).click();
    await expectCanvas(page, path);
  }
});

test("the legend keeps its own strip after a zoom @cpu", async ({ page }) => {
  await page.goto("./#lorenz");
  await expect(page.locator("#title")).toHaveText("Lorenz attractor");
  const edgeOf = ({ width, height, data }) => Array.from({ length: height }, (_, y) => [...data.subarray(4 * (y * width + width - 20), 4 * (y + 1) * width)].join());
  const before = await savedPicture(page);
  await page.mouse.move(...(await middle(page)));
  await page.mouse.wheel(0, -700);
  await expect.poll(async () => difference(await canvasOf(page), before)).toBeGreaterThan(0.5);
  expect(edgeOf(await savedPicture(page))).toEqual(edgeOf(before));
});
