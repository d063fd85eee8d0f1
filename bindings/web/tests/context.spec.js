// Meshes, slices and images.
/* global splinecast, canvas, view */

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { PNG } from "pngjs";

import { expect, test } from "./support/fixtures.js";
import { choose, open, saved, shown, type, visit } from "./support/page.js";
import { expectCanvas, written } from "./support/pictures.js";
import { coils } from "./support/samples.js";

const SAIL = "v -4 -6 0\nv 9 -6 -2\nv 0 9 2\nf 1 2 3\n";

/** Ten voxels of one unit each way, round the origin. */
function volume() {
  const file = Buffer.alloc(1352);
  file.writeInt32LE(348, 0);
  [3, 10, 10, 10, 1, 1, 1, 1].forEach((count, at) => file.writeInt16LE(count, 40 + 2 * at));
  [2, 8].forEach((code, at) => file.writeInt16LE(code, 70 + 2 * at));
  [1, 1, 1, 1, 0, 0, 0, 0, 352].forEach((number, at) => file.writeFloatLE(number, 76 + 4 * at));
  file.write("n+1", 344);
  for (let voxel = 0; voxel < 1000; voxel++) file[352 + voxel] = 1 + (voxel % 199);
  return written("head.nii", file);
}

function image() {
  const data = Buffer.from([255, 0, 0, 255, 0, 140, 0, 255, 0, 0, 255, 255, 0, 0, 0, 255]);
  return written("map.png", PNG.sync.write(Object.assign(new PNG({ width: 2, height: 2 }), { data })));
}

test("options take the files round the curves, and a bad one changes nothing", async ({ blank: page }) => {
  const paths = [coils(), written("sail.obj", SAIL), volume(), image()];
  const refusals = await page.evaluate(async (files) => {
    const [curves, mesh, volume, image] = files.map((bytes) => new Uint8Array(bytes));
    window.view = await splinecast.attach(canvas, { mesh, meshColor: "#0000ff80", width: 3 });
    await view.open(curves, { options: { image: new Blob([image]), imageExtent: [-12, -3, -6, 3] } });
    await view.setOptions({ volume });
    view.setOptions({ slice: ["x=-2", "y=-3"] });
    const bad = [{ mesh: new File(["v 0 0 0"], "a.obj") }, { volume: mesh }, { image: mesh }, { mesh: "a.obj" }, { slice: "z=9" }];
    const refusals = [];
    for (const changes of bad) await Promise.resolve().then(() => view.setOptions(changes)).catch(({ message }) => refusals.push(message));
    return refusals;
  }, paths.map((path) => [...readFileSync(path)]));
  expect(refusals).toEqual([/^a.obj: .*no faces/, /not a NIfTI/, /^image: .*picture/, /bytes/, /from -5 to 5/].map((cause) => expect.stringMatching(cause)));
  const [curves, mesh, head, map] = paths;
  const ofVolume = `--width 3 --volume ${head} --slice x=-2 --slice y=-3`;
  await expectCanvas(page, curves, `${ofVolume} --mesh ${mesh} --mesh-color #0000ff80 --image ${map} --image-extent -12,-3,-6,3`);
  await page.evaluate(() => view.setOptions({ mesh: null, image: null }));
  await expectCanvas(page, curves, ofVolume);
});

test("the page lists them, moves a slice, and keeps them when it is saved @cpu", async ({ page }) => {
  // Spaces make a file large enough for a worker of its own, which must take the volume over.
  const [curves, mesh, head] = [written("coils.json", readFileSync(coils(), "utf8") + " ".repeat(300_000)), written("sail.obj", SAIL), volume()];
  await visit(page);
  await choose(page, head);
  await type(page, "Slice x of head.nii", "-2");
  await open(page, curves);
  await page.locator("#surrounding-files").setInputFiles(mesh);
  await page.getByLabel("Opacity of sail.obj").fill("0.6");
  await page.getByLabel("Colour of sail.obj").fill("#ff0000");
  await page.getByLabel("Slide the slice y").fill("-3");
  await page.getByRole("checkbox", { name: "Slice z" }).uncheck();
  // Moving a slice leaves the camera, which a saved page places afresh.
  await page.getByRole("button", { name: "Reset" }).click();
  const ofVolume = `--volume ${head} --slice x=-2 --slice y=-3`;
  const flags = `${ofVolume} --mesh ${mesh} --mesh-color #ff000099`;
  await expectCanvas(page, curves, flags);

  const { content } = await saved(page, "Save as a web page");
  await page.context().setOffline(true);
  await page.goto(pathToFileURL(written("saved.html", content)).href);
  await shown(page, "coils.json");
  await expectCanvas(page, curves, flags);
  await page.getByRole("button", { name: "Remove sail.obj" }).click();
  await expectCanvas(page, curves, ofVolume);
});
