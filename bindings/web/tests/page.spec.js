// The page, as its user works it.

import { readFileSync } from "node:fs";
import { basename } from "node:path";

import { PNG } from "pngjs";

import { expect, test } from "./support/fixtures.js";
import { canvasOf, difference, expectCanvas, expectSame, ink, native, written } from "./support/pictures.js";
import { FORMATS, SVG, coils, rule } from "./support/samples.js";

async function shown(page, title) {
  await expect(page.locator("#title")).toHaveText(title);
  await expect(page.locator("#loading")).toBeHidden();
}

async function choose(page, path) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("Open file").click()]);
  await chooser.setFiles(path);
}

async function open(page, path) {
  await choose(page, path);
  await shown(page, basename(path));
}

/** Starts on the lightest demo. */
async function visit(page) {
  await page.goto("./#families");
  await shown(page, "Spline families");
}

async function middle(page) {
  const { x, y, width, height } = await page.locator("canvas").boundingBox();
  return [x + width / 2, y + height / 2];
}

test("opens each format, and draws what the native program draws", async ({ page, backend }) => {
  await visit(page);
  await expect(page.locator("#backend")).toHaveText(backend === "gpu" ? "Drawn with WebGPU" : /on the CPU.*WebGPU/);
  for (const [format, write] of Object.entries(FORMATS)) {
    await test.step(format, async () => {
      const path = write();
      await open(page, path);
      await expect(page.locator("#summary")).toContainText(format);
      await expectCanvas(page, path);
    });
  }
});

test("the controls are the flags of render, and the PNG is the picture", async ({ page }) => {
  await visit(page);
  const path = coils();
  await open(page, path);
  await page.getByRole("button", { name: "Left" }).click();
  await page.locator("#paint").selectOption("value");
  await page.locator("#colormap").selectOption("plasma");
  await page.getByLabel("Width").fill("7");
  await page.getByLabel("Opacity").fill("0.8");
  await page.getByLabel("Shading").selectOption("tubes");
  await page.getByLabel("Along").selectOption("speed");
  await page.getByLabel("Thickness").fill("0.5");
  const common = "--from left --colormap plasma --colorbar --width 7 --opacity 0.8 --keep speed=30.25,90.75";
  const flags = `${common} --color-by speed --shading tubes`;
  await expectCanvas(page, path, flags);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save PNG").click()]);
  expect(download.suggestedFilename()).toBe("coils.png");
  expectSame(PNG.sync.read(readFileSync(await download.path())), native(path, await canvasOf(page), flags));

  await page.getByLabel("Density").selectOption("linear");
  await expectCanvas(page, path, `${common} --density linear`);
});

test("the mouse and the keys navigate, and pointing names a curve", async ({ page }) => {
  await visit(page);
  const [name, value] = ["<img src=x onerror=alert(1)>", "<b>speed</b>"];
  await open(page, rule(name, value));
  const [x, y] = await middle(page);
  const tip = page.locator("#tip");
  const valueAt = async (x, y) => {
    await page.mouse.move(x, y + 60);
    await expect(tip).toBeHidden();
    await page.mouse.move(x, y);
    await expect(tip).toBeVisible();
    return Number(await tip.locator("dd").first().textContent());
  };
  expect(await valueAt(x, y)).toBeCloseTo(20, 1);
  await expect(tip.locator("strong")).toHaveText(name);
  await expect(tip.locator("dt").first()).toHaveText(value);
  await expect(page.locator("img, b")).toHaveCount(0);

  const step = (await valueAt(x + 50, y)) - 20;
  await page.mouse.down();
  await page.mouse.move(x, y - 40, { steps: 2 });
  await page.mouse.up();
  expect(await valueAt(x, y - 40)).toBeCloseTo(20 + step, 1);
  await page.mouse.wheel(0, -300);
  await expect.poll(() => valueAt(x + 50, y - 40)).toBeCloseTo(20 + step + step / 1.25 ** 3, 1);

  for (const key of ["f", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  await expect.poll(async () => Number(await tip.locator("dd").first().textContent())).toBeCloseTo(20 + (step * 24) / 50, 1);
});

test("a bad file leaves the old picture, and a dropped one shows its progress and notices @cpu", async ({ page }) => {
  await visit(page);
  const before = await canvasOf(page);
  await choose(page, written("<i>broken.svg", "<svg><path d="));
  await expect(page.getByRole("alert")).toContainText("<i>broken.svg");
  await shown(page, "Spline families");
  expect(difference(await canvasOf(page), before)).toBe(0);

  const progress = await page.evaluate((svg) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([svg], "dropped.svg"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    return new Promise((resolve) => requestAnimationFrame(() => resolve(document.querySelector("#loading:not([hidden])")?.innerText)));
  }, SVG);
  expect(progress).toContain("Reading dropped.svg");
  await shown(page, "dropped.svg");
  await expect(page.getByRole("alert")).toBeHidden();
  await expect(page.locator("#notices")).toContainText("left out: text");
});

test("a table that can be read in several ways is settled in the page @cpu", async ({ page }) => {
  await visit(page);
  const path = written("series.csv", "day,low,high\n2024-01-03,1,900\n2024-01-01,3,500\n2024-01-05,2,400\n2024-01-07,5,800\n");
  await choose(page, path);
  await expect(page.getByRole("alert")).toContainText("choose the coordinates with “Columns”");
  await page.getByRole("button", { name: "Use day,low" }).click();
  await shown(page, "series.csv");
  await expectCanvas(page, path, "--columns day,low");
  for (const [label, value] of [["Columns", "day, high"], ["Sort by", "day"]]) {
    await page.getByLabel(label, { exact: true }).fill(value);
    await page.keyboard.press("Enter");
  }
  await expectCanvas(page, path, "--columns day,high --sort-by day --stretch");

  // Neither a bad file nor reading the table again loses what was chosen.
  await page.locator("#paint").selectOption("direction");
  await choose(page, written("junk.json", "{"));
  await expect(page.getByRole("alert")).toContainText("junk.json");
  await page.getByLabel("Columns", { exact: true }).fill("day, low");
  await page.keyboard.press("Enter");
  await expectCanvas(page, path, "--columns day,low --sort-by day --color direction");
});

test("it opens on a demo, and offers the others @cpu", async ({ page }) => {
  await page.goto("./");
  await shown(page, "Trefoil knot");
  for (const label of (await page.locator("#demo option:enabled").allTextContents()).reverse()) {
    await page.getByLabel("Demo").selectOption({ label });
    await shown(page, label);
    await expect(page.getByRole("alert")).toBeHidden();
    expect(ink(await canvasOf(page))).toBeGreaterThan(2000);
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 320, height: 560 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true });

  test("it fits, a tap names a curve, and two fingers zoom @cpu", async ({ page }) => {
    await visit(page);
    const path = rule();
    await open(page, path);
    await expectCanvas(page, path, "--scale-factor 2");
    const overflows = (all) => all.filter((part) => part.scrollWidth > 320).length;
    expect(await page.locator("html, header, aside").evaluateAll(overflows)).toBe(0);

    const [x, y] = await middle(page);
    const value = async () => Number(await page.locator("#tip dd").first().textContent());
    await page.touchscreen.tap(x + 80, y + 8);
    const step = (await value()) - 20;
    expect(step).toBeGreaterThan(4);
    const session = await page.context().newCDPSession(page);
    const fingers = (gap) => [-gap, gap].map((offset, id) => ({ x: x + offset, y, id }));
    for (const [type, touchPoints] of [["touchStart", fingers(30)], ["touchMove", fingers(60)], ["touchEnd", []]]) {
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await page.touchscreen.tap(x + 80, y);
    await expect.poll(value).toBeCloseTo(20 + step / 2, 1);
  });
});
