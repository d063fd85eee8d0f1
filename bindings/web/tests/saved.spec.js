// The page as one file.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { ROOT, expect, test } from "./support/fixtures.js";
import { drag, open, saved, savedPicture, shown, type, visit } from "./support/page.js";
import { canvasOf, difference, written } from "./support/pictures.js";
import { coils } from "./support/samples.js";

async function openFromDisk(page, name, content) {
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(written(name, content)).href);
}

test("a saved page opens from disk with its curves and its view, and names stay text", async ({ page, backend }) => {
  const [name, value] = ["<!--<script>&'ü.json", "</script><img src=x>"];
  await visit(page);
  await open(page, written(name, readFileSync(coils(), "utf8").replaceAll("speed", value)));
  await page.locator("#paint").selectOption("value");
  await type(page, "Width", "5");
  await drag(page, 70, 25);
  const picture = await savedPicture(page);
  const { content } = await saved(page, "Save as a web page");

  await openFromDisk(page, "saved.html", content);
  await shown(page, name);
  await expect(page.locator("#backend")).toContainText(backend === "gpu" ? "Drawn with WebGPU" : "CPU");
  await expect(page.locator("#value")).toHaveValue(value);
  await expect(page.locator("img")).toHaveCount(0);
  await expect.poll(async () => difference(await canvasOf(page), picture)).toBeLessThan(0.005);
});

test("a saved page saves itself again, with a demo and with a table's form @cpu", async ({ page }) => {
  await visit(page);
  const first = await saved(page, "Save as a web page");
  expect(first.name).toBe("Spline families.html");
  await openFromDisk(page, "first.html", first.content);
  await shown(page, "Spline families");
  await open(page, written("track.csv", "x,y,speed\n0,0,1\n2,3,2\n4,1,4\n6,4,8\n"));
  await page.getByText("How it is read").click();
  await type(page, "Columns", "speed, y");
  await shown(page, "track.csv");
  const picture = await savedPicture(page);
  await openFromDisk(page, "second.html", (await saved(page, "Save as a web page")).content);
  await shown(page, "track.csv");
  expect(difference(await canvasOf(page), picture)).toBe(0);
});

test("the page's own folder says why it does not work from disk @cpu", async ({ page }) => {
  await page.goto(pathToFileURL(join(ROOT, "dist/index.html")).href);
  await expect(page.getByRole("alert")).toContainText("Serve this folder");
});
