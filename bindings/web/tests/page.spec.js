// The page, as its user works it.

import { PNG } from "pngjs";

import { expect, test } from "./support/fixtures.js";
import { choose, middle, open, saved, savedPicture, shown, type, visit } from "./support/page.js";
import { canvasOf, difference, expectCanvas, expectSame, ink, native, written } from "./support/pictures.js";
import { FORMATS, SVG, coils, rule } from "./support/samples.js";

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
  await page.getByLabel("Slide the width").fill("7");
  await type(page, "Opacity", "0.8");
  await page.getByLabel("Shading").selectOption("tubes");
  await page.getByLabel("Along").selectOption("speed");
  await page.getByLabel("Thickness").fill("0.5");
  const common = "--from left --colormap plasma --colorbar --opacity 0.8";
  const flags = `${common} --width 7 --keep speed=30.25,90.75 --color-by speed --shading tubes`;
  await expectCanvas(page, path, flags);
  expectSame(await savedPicture(page), native(path, await canvasOf(page), flags));

  await type(page, "Slab from", "");
  await type(page, "Slab to", "100");
  await type(page, "Highest coloured value", "50");
  await page.getByLabel("Width by").selectOption("y");
  await type(page, "Greatest width", "12");
  await page.getByLabel("Up axis").selectOption("z");
  await page.getByLabel("Transparent background").check();
  await page.getByText("More options").click();
  await type(page, "Light", "1,0,1");
  const typed = "--keep speed=,100 --color-range 0,50 --width-by y --width-range 1,12 --up z --background transparent --light 1,0,1";
  await expectCanvas(page, path, `${common} ${typed} --color-by speed --shading tubes`);
  expect((await savedPicture(page)).data[3]).toBe(0);

  await type(page, "Opacity", "7");
  await expect(page.getByRole("alert")).toContainText("“Opacity” is 7");
  await type(page, "Opacity", "0.8");
  await expect(page.getByRole("alert")).toBeHidden();
});

test("categories, marks and a moment of an animation are those of render", async ({ page }) => {
  await visit(page);
  const path = written("birds.csv", "id,kind,x,y,t\n1,tern,0,0,0\n1,tern,5,4,2\n2,gull,1,3,0\n2,gull,6,1,1\n2,gull,7,3,2\n");
  await open(page, path);
  await page.locator("#paint").selectOption("value");
  await page.locator("#value").selectOption("kind");
  await page.getByLabel("Axes").check();
  await type(page, "Title", "Birds");
  await expectCanvas(page, path, "--color-by kind --legend --axes --title Birds");
  await page.getByLabel("Animate").selectOption("t");
  await type(page, "Frames, rate", "3");
  const whole = await savedPicture(page);
  await page.getByLabel("Moment").fill("0.5");
  expect(difference(await savedPicture(page), whole)).toBeGreaterThan(0.1);
  expect((await saved(page, "Save the animation")).content.includes("acTL\0\0\0\x03")).toBe(true);
  await page.getByRole("button", { name: "Play" }).click();
  await expect(page.getByLabel("Moment")).not.toHaveValue("0.5");
});

test("a density's legend is that of the saved PNG", async ({ page }) => {
  await visit(page);
  await page.getByLabel("Demo").selectOption("series");
  await shown(page, "Time series");
  await savedPicture(page);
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

test("a doubled slash does no harm, a save keeps the whole name, and the help names the keys @cpu", async ({ page, baseURL }) => {
  await page.route(`${baseURL}/`, async (route) => route.fulfill({ response: await route.fetch({ url: baseURL }) }));
  await page.route(`${baseURL}/?*`, async (route) => route.fulfill({ response: await route.fetch({ url: route.request().url().replace(`${baseURL}/`, baseURL) }) }));
  await page.goto(`${baseURL}/#families`);
  await shown(page, "Spline families");
  await open(page, written("Smith, J. 2020 walk.csv", "x,y\n0,0\n2,3\n"));
  await expect(page.getByRole("alert")).toBeHidden();
  expect((await saved(page, "Save PNG")).name).toBe("Smith, J. 2020 walk.png");
  await expect(page.locator("footer kbd")).toContainText(["arrow keys", "+", "F"]);
});

test("fonts that never come stop neither the picture nor a save @cpu", async ({ page }) => {
  await page.route("**/*.ttf", () => undefined);
  await visit(page);
  await open(page, coils());
  const plain = await canvasOf(page);
  await page.locator("#paint").selectOption("value");
  await expect.poll(async () => difference(await canvasOf(page), plain)).toBeGreaterThan(0.3);
  await savedPicture(page);
  expect((await saved(page, "Save as a web page")).name).toBe("coils.html");
});

test("a small landscape window keeps most of its width for the canvas @cpu", async ({ page }) => {
  await page.setViewportSize({ width: 362, height: 300 });
  await visit(page);
  expect((await page.locator("canvas").boundingBox()).width).toBeGreaterThan(200);
  expect(await page.locator("html, header, aside").evaluateAll((all) => all.filter((part) => part.scrollWidth > part.clientWidth).length)).toBe(0);
});

for (const [width, height, ratio] of [[390, 720, 2], [721, 361, 1.25]]) {
  test(`each pixel of the canvas is one of the display's, at ${ratio} to a CSS pixel @cpu`, async ({ playwright, launchOptions, baseURL }) => {
    // An emulated pixel ratio does not snap the layout as a display's does.
    const args = [...launchOptions.args, `--force-device-scale-factor=${ratio}`, `--window-size=${width},${height}`];
    const browser = await playwright.chromium.launch({ ...launchOptions, args });
    const page = await (await browser.newContext({ viewport: null, deviceScaleFactor: undefined, baseURL })).newPage();
    await visit(page);
    const canvas = await canvasOf(page);
    const screen = PNG.sync.read(await page.screenshot());
    // The layout is in 64ths of a pixel.
    const top = Math.round(Math.round(64 * ratio * (await page.locator("canvas").boundingBox()).y) / 64);
    const seen = new PNG({ width: canvas.width, height: canvas.height });
    PNG.bitblt(screen, seen, 0, top, canvas.width, canvas.height, 0, 0);
    await browser.close();
    expect(seen.data.equals(canvas.data)).toBe(true);
  });
}

test("it opens on a demo, and offers the others @cpu", async ({ page }) => {
  await page.goto("./");
  await shown(page, "Trefoil knot");
  // Two choices in quick succession leave only the second.
  await page.getByLabel("Demo").evaluate(async (select) => {
    for (const value of ["lorenz", "families"]) {
      Object.assign(select, { value }).dispatchEvent(new Event("change"));
      await new Promise((resolve) => setTimeout(resolve));
    }
  });
  await shown(page, "Spline families");
  await expect(page.locator("#summary")).toHaveText("12 curves");
  for (const label of (await page.locator("#demo option:enabled").allTextContents()).reverse()) {
    await page.getByLabel("Demo").selectOption({ label });
    await shown(page, label);
    await expect(page.getByRole("alert")).toBeHidden();
    expect(ink(await canvasOf(page))).toBeGreaterThan(2000);
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 320, height: 560 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true });

  test("a new file's notices come into view, and do not fill the panel @cpu", async ({ page }) => {
    await visit(page);
    await page.locator("footer").scrollIntoViewIfNeeded();
    await open(page, ...[1, 2, 3, 4, 5, 6].map((number) => written(`${number}.svg`, SVG)));
    await expect(page.getByText("6 notices")).toBeInViewport();
    await expect(page.locator("#notices")).toBeHidden();
    await page.getByText("6 notices").click();
    await expect(page.locator("#notices")).toContainText("6.svg: left out");
  });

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
