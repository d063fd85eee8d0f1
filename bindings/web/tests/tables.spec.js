// Tables in the page, and the form that says how they are read.

import { expect, test } from "./support/fixtures.js";
import { choose, middle, open, savedPicture, shown, type, visit } from "./support/page.js";
import { canvasOf, difference, expectCanvas, written } from "./support/pictures.js";

const csv = (name, header, count, row) => written(name, [header, ...Array.from({ length: count }, (_, k) => row(k).join())].join("\n"));

test("a typo neither discards the file that is being settled nor the one in the picture @cpu", async ({ page }) => {
  await visit(page);
  const path = written("series.csv", "day,low,high\n2024-01-03,1,900\n2024-01-01,3,500\n2024-01-05,2,400\n2024-01-07,5,800\n");
  await choose(page, path);
  await expect(page.getByRole("alert")).toContainText("“Columns");
  await expect(page.locator("aside > :first-child")).toContainText("How series.csv is read");
  await type(page, "Columns", "day, lwo");
  await expect(page.getByRole("alert")).toContainText("lwo");
  await type(page, "Columns", "day, low");
  await shown(page, "series.csv");
  await expectCanvas(page, path, "--columns day,low");

  await type(page, "Columns", "day, hihg");
  await expect(page.getByRole("alert")).toContainText("hihg");
  await expect(page.getByLabel("Columns", { exact: true })).toHaveValue("day, hihg");
  await type(page, "Columns", "day, high");
  await expectCanvas(page, path, "--columns day,high");

  await page.locator("#paint").selectOption("direction");
  await choose(page, written("junk.json", "{"));
  await expect(page.getByRole("alert")).toContainText("junk.json");
  await type(page, "Columns", "day, low");
  await expectCanvas(page, path, "--columns day,low --color direction");
});

test("reading again keeps the stretching, the zoom, the colouring and the slab @cpu", async ({ page }) => {
  await visit(page);
  await open(page, csv("wave.csv", "x,y,a,speed", 40, (k) => [k, 3 * Math.sin(k / 3), k % 2, k * k]));
  await page.getByLabel("Scale", { exact: true }).selectOption("stretch");
  await page.locator("#paint").selectOption("value");
  await page.locator("#value").selectOption("speed");
  await page.getByLabel("Along").selectOption("x");
  await page.locator("canvas").press("+");
  const picture = await savedPicture(page);
  await page.getByText("How it is read").click();
  await page.getByLabel("Decimal").selectOption("point");
  await shown(page, "wave.csv");
  expect(difference(await savedPicture(page), picture)).toBe(0);
});

test("the page frames as render does, and opens several tracks in one projection @cpu", async ({ page }) => {
  await visit(page);
  const road = csv("road.csv", "lat,lon", 30, (k) => [47 + 1e-5 * Math.sin(k), 8 + k / 300]);
  await open(page, road);
  await expectCanvas(page, road);
  const series = csv("series.csv", "x,y", 30, (k) => [100 * k, Math.sin(k)]);
  await open(page, series);
  await expectCanvas(page, series, "--stretch");
  const hikes = [0, 1].map((n) => csv(`hike${n}.csv`, "lat,lon", 20, (k) => [47 + n / 20 + Math.sin(k) / 100, 8 + n / 9 + k / 400]));
  await open(page, ...hikes);
  await expectCanvas(page, hikes[0], hikes[1]);
});

test("the tip and the slab have the digits that tell numbers apart, and dates are dates @cpu", async ({ page }) => {
  await visit(page);
  const rowsAtMiddle = async () => {
    const [x, y] = await middle(page);
    await page.mouse.move(x, y + 1);
    await page.mouse.move(x, y);
    await expect(page.locator("#tip")).toBeVisible();
    return page.locator("#tip dd").allTextContents();
  };
  await open(page, written("survey.csv", "x,y,year\n500000,4000000.25,2017.4\n500001,4000000.25,2018\n"));
  expect(await rowsAtMiddle()).toEqual([expect.stringMatching(/^2017\.(7|69|70)/), expect.stringMatching(/^500000\.(5|49|50)\d*, 4000000\.25$/)]);
  await page.getByLabel("Along").selectOption("year");
  await expect(page.getByLabel("Slab from")).toHaveValue("2017.625");

  await open(page, written("dated.csv", "date,level\n2017-09-01,5\n2017-09-21,5\n"));
  expect((await rowsAtMiddle()).at(-1)).toMatch(/^2017-09-1[01]/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 320, height: 560 }, hasTouch: true, isMobile: true });

  test("the question of day or month has buttons, and its field is in view @cpu", async ({ page }) => {
    await visit(page);
    const before = await canvasOf(page);
    const path = written("rain.csv", "date,rain\n01/02/2024,1\n02/02/2024,5\n03/04/2024,2\n");
    await page.locator("footer").scrollIntoViewIfNeeded();
    await choose(page, path);
    await expect(page.getByRole("button", { name: "Month first" })).toBeInViewport();
    await expect(page.getByLabel("Dates")).toBeInViewport({ ratio: 0.9 });
    expect(difference(await canvasOf(page), before)).toBe(0);
    await page.getByRole("button", { name: "Day first" }).click();
    await shown(page, "rain.csv");
    await expectCanvas(page, path, "--dates day-first");
  });
});
