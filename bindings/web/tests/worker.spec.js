// Reading and drawing in a worker.
/* global splinecast, canvas */

import { readFileSync, rmSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";
import { choose, drag, savedPicture, shown, visit } from "./support/page.js";
import { canvasOf, difference, expectCanvas, ink } from "./support/pictures.js";
import { coils, fibres } from "./support/samples.js";

test("a view in a worker has the same calls, and keeps its options when a new worker takes over", async ({ blank: page, backend }) => {
  const path = coils();
  // Spaces make a file large enough for a worker of its own.
  const large = readFileSync(path, "utf8") + " ".repeat(300_000);
  const found = await page.evaluate(async (large) => {
    const view = await splinecast.attach(canvas, { worker: true, colorBy: "y" });
    const ids = await view.add(new Float32Array([0, 0, 4, 2, 0, 1, 4, 3]), { pointsPerCurve: 2, names: ["a", "b"] });
    const refusal = await view.setOptions({ view: [0, 0, 1, 1], fov: 30 }).catch(({ message, parts }) => ({ message, parts }));
    const failure = await view.open(new Blob([large.slice(0, 40), " ".repeat(300_000)])).catch((error) => error instanceof Error);
    const { curves: left } = await view.info();
    const overtaken = view.open(new Blob([large])).catch(({ name }) => name);
    await view.clear();
    const opening = view.open(new Blob([large]));
    await view.setOptions({ width: 6 });
    const { curves } = await opening;
    await view.drawn();
    return { backend: view.backend, ids: [...ids], refusal, failure, left, overtaken: await overtaken, curves, options: view.options };
  }, large);
  expect(found).toMatchObject({ backend, ids: [0, 1], failure: true, left: 2, overtaken: "AbortError", curves: 3, options: { colorBy: "y", width: 6 } });
  expect(found.refusal.message).toBe("view does not go with fov");
  expect(found.refusal.parts).toContainEqual({ option: "fov", values: [] });
  await expectCanvas(page, path, "--color-by y --width 6");
  await expect.poll(() => page.workers().length).toBe(1);
});

test("the page answers while 200 MB load, shows samples and previews, and cancels @cpu", async ({ page }) => {
  const path = fibres(166_000);
  await visit(page);
  const before = await canvasOf(page);
  await choose(page, path);
  await expect(page.locator("#loading")).toContainText("fibres.tck");
  await page.getByRole("button", { name: "Cancel" }).click();
  await shown(page, "Spline families");
  await expect.poll(() => page.workers().length).toBe(1);
  await expect(page.getByRole("alert")).toBeHidden();
  await expect.poll(async () => difference(await canvasOf(page), before)).toBe(0);

  await page.evaluate(() => {
    const [bar, label] = ["progress", "loading-text"].map((id) => document.getElementById(id));
    window.shares = [];
    new MutationObserver(() => bar.hasAttribute("value") && window.shares.push([label.textContent, bar.value])).observe(bar, { attributes: true });
    const [sign, title] = ["preview", "title"].map((id) => document.getElementById(id));
    window.signs = [];
    new MutationObserver(() => sign.hidden || window.signs.push(`${title.textContent}: ${sign.textContent}`)).observe(sign, { childList: true });
  });
  await choose(page, path);
  await shown(page, "fibres.tck");
  rmSync(path);
  await expect(page.locator("#summary")).toContainText("166,000 curves");
  expect(ink(await canvasOf(page))).toBeGreaterThan(5000);
  const shares = await page.evaluate(() => window.shares);
  expect(shares.some(([label, share]) => label === "Reading fibres.tck" && share > 0 && share < 1)).toBe(true);

  expect(await page.evaluate(() => window.signs.splice(0))).toContain("Spline families: Preview");

  await drag(page, 50, 20);
  await expect.poll(() => page.evaluate(() => window.signs.join())).toContain("fibres.tck: Preview: 1 curve in");
  await expect(page.locator("#preview")).toBeHidden();
  expect((await canvasOf(page)).data.equals((await savedPicture(page)).data)).toBe(true);

  // A density passes over nothing, so its exact frame is slow.
  const drawn = await canvasOf(page);
  await page.getByLabel("Density").selectOption("log");
  await expect(page.locator("#loading")).toContainText("Drawing fibres.tck");
  await page.getByLabel("Colour key").uncheck();
  await expect.poll(async () => {
    if (await page.locator("#cancel").isVisible()) await page.locator("#cancel").click();
    // The worker names a curve only once it has no frame to draw.
    await page.locator("canvas").press("Enter");
    return page.locator("#tip").waitFor({ timeout: 1000 }).then(() => true, () => false);
  }).toBe(true);
  // If its key has moved the camera, a preview has come first.
  expect((await page.locator("#preview").isVisible()) || difference(await canvasOf(page), drawn) === 0).toBe(true);
});
