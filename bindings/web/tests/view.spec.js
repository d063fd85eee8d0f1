// The package's calls.
/* global splinecast, canvas, view */

import { readFileSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";
import { canvasOf, difference, expectCanvas, expectSame, ink, native, written } from "./support/pictures.js";
import { COILS, SVG, coils } from "./support/samples.js";

/** Attaches `view`, with a level line through the middle of the canvas. */
function attachRule(page, options = {}) {
  return page.evaluate(async (options) => {
    window.view = await splinecast.attach(canvas, { view: [0, 0, 160, 120], ...options });
    view.add([20, 60, 140, 60], { width: 4 });
    await view.drawn();
  }, options);
}

test("arrays become curves, which are edited, picked, tessellated and validated", async ({ blank: page, backend }) => {
  const found = await page.evaluate(async (coordinates) => {
    window.view = await splinecast.attach(canvas, { backend: "auto" });
    const points = new Float32Array(coordinates);
    const ids = view.add(points.map((x) => -2 * x), { type: "catmull-rom", dimension: 3, pointsPerCurve: 12, width: 1 });
    await view.drawn();
    view.setPoints(ids, points);
    view.setStyle(ids, { width: 3 });
    view.remove(view.add([0, 0, 50, 50]));
    view.setOptions({ colorBy: "z", background: "transparent" });
    view.frame();
    const [hit, miss] = [await view.pick(80, 60, 40), await view.pick(1, 1)];
    const { t, offsets } = await view.tessellate({ segments: 4 });
    const lines = { offsets: [...offsets], t: [...t.slice(0, 3)] };
    return { backend: view.backend, ids: [...ids], hit, miss, lines, validation: await view.validate() };
  }, COILS.flat(2));
  expect(found).toMatchObject({ backend, ids: [0, 1, 2], miss: null, validation: { passed: true } });
  expect(found.validation.report.includes("webgpu")).toBe(backend === "gpu");
  expect(found.lines).toEqual({ offsets: [0, 37, 74, 111], t: [0, 0.25, 0.5] });
  // The first span starts at the second point, and y rises by 1 with each.
  expect(found.hit.point[1]).toBeCloseTo(found.hit.t - 5, 3);
  expect(found.hit.point[0]).toBeCloseTo(3 * Math.cos((found.hit.t + 1) / 2 + 2 * found.hit.id), 1);
  expectSame(await canvasOf(page), native(coils(), { width: 160, height: 120 }, "--color-by z --background transparent"));

  await page.mouse.move(80, 60);
  await page.mouse.down();
  await page.mouse.move(110, 70);
  await page.mouse.up();
  const { eye, target, up } = await page.evaluate(() => view.camera);
  // It starts from the front right, and a drag to the right takes the eye to the left.
  expect(eye[0]).toBeLessThan(target[0]);
  await expectCanvas(page, coils(), `--color-by z --background transparent --eye ${eye} --target ${target} --up ${up}`);
});

test("bad input names its cause and changes nothing @cpu", async ({ blank: page }) => {
  await attachRule(page);
  const before = await canvasOf(page);
  const outcomes = await page.evaluate(async () => {
    const line = [0, 0, 1, 1];
    const calls = [
      [() => view.open(new Uint8Array()), "empty"],
      [() => view.open(new TextEncoder().encode('{"curves": [}'), { name: "a.json" }), "a.json"],
      [() => view.open("a.svg"), "bytes"],
      [() => view.open(new Uint8Array(4), { units: "furlong" }), "furlong"],
      [() => view.add([0, 0, 1, NaN]), "NaN"],
      [() => view.add([0, 0, 1]), "3 coordinates"],
      [() => view.add([[0, 0], [1, 1]]), "flat array"],
      [() => view.add(new BigInt64Array(4)), "flat array"],
      [() => view.add(line, { type: "spiral" }), "spiral"],
      [() => view.add(line, { pointsPerCurve: 0 }), "pointsPerCurve"],
      [() => view.add(line, { offsets: [0, 3] }), "offsets"],
      [() => view.add(line, { knots: [0, 1] }), "knots"],
      [() => view.add(line, { width: -1 }), "width"],
      [() => view.add(line, { values: { speed: [1, 2, 3] } }), "3"],
      [() => view.setPoints(0, [1, 2]), "coordinates"],
      [() => view.setPoints([7], line), "id 7"],
      [() => view.setStyle(0, { color: "bleu" }), "bleu"],
      [() => view.remove([0, -1]), "id -1"],
      [() => view.setOptions({ width: 9, colourBy: "z" }), "colourBy"],
      [() => view.setOptions({ width: 9, colorBy: "speed" }), "speed"],
      [() => view.setOptions({ colormap: "rainbows" }), "rainbows"],
      [() => view.setOptions({ shading: "glossy" }), "flat, tubes, hair"],
      [() => view.setOptions({ opacity: 2 }), "opacity"],
      [() => view.setOptions({ keep: { z: [1] } }), "keep"],
      [() => view.setOptions({ eye: [0, 0, 0], target: [0, 0, 0] }), "eye"],
      [() => view.setOptions({ fov: 30 }), "view does not go with fov"],
      [() => view.pick(NaN, 0), "x must"],
      [() => view.pick(0, 0, -1), "radius"],
      [() => view.png({ size: [0, 10] }), "size"],
      [() => splinecast.attach(canvas), "already has a view"],
      [() => splinecast.attach(document.body), "canvas"],
      [() => splinecast.attach(document.createElement("canvas"), { backend: "vulkan" }), "vulkan"],
      [() => splinecast.attach(document.createElement("canvas"), { backend: "gpu" }), "WebGPU"],
    ];
    const outcomes = [];
    for (const [call, cause] of calls) {
      const error = await Promise.resolve().then(call).then(() => null, (error) => error);
      if (!(error instanceof Error && error.message.includes(cause))) outcomes.push(`${call}: ${error}`);
    }
    view.setOptions({});
    await view.drawn();
    return outcomes;
  });
  expect(outcomes).toEqual([]);
  expect(difference(await canvasOf(page), before)).toBe(0);
  expect(await page.evaluate(() => view.pick(50, 61))).toMatchObject({ id: 0, point: [expect.closeTo(50), 60, 0] });
});

test("options outlive a file, a later file wins, and several files are categories @cpu", async ({ blank: page }) => {
  const found = await page.evaluate(async ([scene, svg]) => {
    window.view = await splinecast.attach(canvas, { colorBy: "speed" });
    const [overtaken, later] = [view.open(new Blob([scene])), view.open(new TextEncoder().encode(svg))];
    const [error, { notices }] = [await overtaken.catch((error) => error.name), await later];
    await view.drawn();
    const picture = canvas.toDataURL();
    const { curves, values, categories } = await view.open([new Blob([scene]), new Blob([scene])]);
    return { error, notices, curves, values, categories, isDrawn: picture.length > 1000 };
  }, [readFileSync(coils(), "utf8"), SVG]);
  expect(found).toMatchObject({ error: "AbortError", curves: 6, values: { speed: [0, 121] }, categories: expect.arrayContaining(["file"]), isDrawn: true });
  expect(found.notices).toContain('the curves have no value "speed", so it has no effect');
});

test("text is read in the encodings that people save @cpu", async ({ blank: page }) => {
  const table = "x,y,Höhe °\n0,0,1\n1,1,2\n";
  // The id is "線" in Shift JIS.
  const svg = '<?xml version="1.0" encoding="Shift_JIS"?><svg><path id="\x90\xfc" stroke="red" d="M0 0L9 9"/></svg>';
  const files = [Buffer.from(table), Buffer.from(table, "latin1"), Buffer.from(`\ufeff${table}`, "utf16le"), Buffer.from(svg, "latin1")];
  const found = await page.evaluate(async (files) => {
    window.view = await splinecast.attach(canvas);
    const names = [];
    for (const bytes of files) names.push(...Object.keys((await view.open(new Uint8Array(bytes))).values));
    await view.drawn();
    return [...names, (await view.pick(80, 60, 40)).name];
  }, files.map((file) => [...file]));
  expect(found).toEqual(["Höhe °", "Höhe °", "Höhe °", "線"]);
});

test("a file that cannot be read does not cancel a good one @cpu", async ({ blank: page }) => {
  const outcomes = await page.evaluate(async (svg) => {
    window.view = await splinecast.attach(canvas);
    const both = [view.open(new Blob([svg])), view.open(new Uint8Array())];
    return (await Promise.allSettled(both)).map(({ status }) => status);
  }, SVG);
  expect(outcomes).toEqual(["fulfilled", "rejected"]);
});

test("values neither cut nor colour the control points", async ({ blank: page }) => {
  const path = coils();
  await page.evaluate(async (scene) => {
    window.view = await splinecast.attach(canvas, { colorBy: "y", keep: { y: [-2, 2] }, controlPoints: true });
    await view.open(new Blob([scene]));
  }, readFileSync(path, "utf8"));
  await expectCanvas(page, path, "--color-by y --keep y=-2,2 --control-points");
});

test("it draws only after a change, beside another canvas, until it is disposed of", async ({ blank: page, backend }) => {
  await page.evaluate(() => {
    window.devices = [];
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      return window.devices[window.devices.push(await request.call(this, descriptor)) - 1];
    };
  });
  await attachRule(page);
  const found = await page.evaluate(async () => {
    const second = Object.assign(document.body.appendChild(document.createElement("canvas")), { id: "second" });
    const other = await splinecast.attach(second);
    await other.drawn();
    let frames = 0;
    view.addEventListener("draw", () => frames++);
    for (let turn = 0; turn < 20; turn++) await new Promise(requestAnimationFrame);
    const idle = frames;
    for (const step of [1, 2, 3]) view.pan(step, 0);
    await view.drawn();
    const changed = frames;
    await Promise.all([view.png(), view.png()]);

    view.pan(1, 0);
    const pending = view.pick(80, 60).catch((error) => error.message);
    view.dispose();
    view.dispose();
    other.add([0, 0, 1, 1], { width: 3 });
    await other.drawn();
    const [loss, attributes] = [await window.devices[0]?.lost, canvas.getAttributeNames().filter((name) => canvas.getAttribute(name))];
    return { idle, changed, devices: window.devices.length, pending: await pending, loss: loss?.reason, attributes };
  });
  const [pending, loss] = ["the view has been disposed of", backend === "gpu" ? "destroyed" : undefined];
  expect(found).toEqual({ idle: 0, changed: 1, devices: backend === "gpu" ? 2 : 0, pending, loss, attributes: ["id", "width", "height"] });
  expect(ink(await canvasOf(page, "#second"))).toBeGreaterThan(300);
  expect(ink(await canvasOf(page, "#canvas"))).toBe(0);
  await attachRule(page, { backend: "cpu" });
  expect(ink(await canvasOf(page, "#canvas"))).toBeGreaterThan(400);
});

test("it follows the canvas's size and the pixel ratio @cpu", async ({ blank: page }) => {
  const path = written("shapes.svg", SVG);
  await page.evaluate(async (svg) => (window.view = await splinecast.attach(canvas)).open(new Blob([svg])), SVG);
  await expectCanvas(page, path);
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setDeviceMetricsOverride", { width: 700, height: 350, deviceScaleFactor: 2, mobile: false });
  await expectCanvas(page, path, "--scale-factor 2");
  // It has no size in CSS, yet does not grow with its pixels.
  expect(await page.evaluate(() => [canvas.clientWidth, canvas.width])).toEqual([160, 320]);
  const resized = await page.evaluate(async () => {
    canvas.width = 200;
    await view.drawn();
    return [canvas.clientWidth, canvas.clientHeight, canvas.width];
  });
  expect(resized).toEqual([200, 120, 400]);
  await expectCanvas(page, path, "--scale-factor 2");
  await page.evaluate(() => Object.assign(canvas.style, { display: "none", width: "100px", height: "200px" }) && view.drawn());
  await page.evaluate(() => (canvas.style.display = ""));
  await expectCanvas(page, path, "--scale-factor 2");
});

test("it survives a lost device, and takes the CPU when no other can be had @gpu", async ({ blank: page }) => {
  await page.evaluate(() => {
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      return (window.device = await request.call(this, descriptor));
    };
  });
  await attachRule(page);
  const loseAndPan = () =>
    page.evaluate(async () => {
      window.device.destroy();
      view.pan(0, 20);
      await view.drawn();
      const rows = canvas.getContext("2d").getImageData(80, 0, 1, 120).data.filter((_, at) => at % 4 === 0);
      const top = rows.findIndex((red) => red < 128);
      return { top, id: (await view.pick(80, top))?.id, backend: view.backend, reason: view.fallbackReason };
    });
  expect(await loseAndPan()).toEqual({ top: 78, id: 0, backend: "gpu", reason: null });
  await page.evaluate(() => void (GPU.prototype.requestAdapter = async () => null));
  expect(await loseAndPan()).toEqual({ top: 98, id: 0, backend: "cpu", reason: expect.stringContaining("adapter") });
});

test("it takes the CPU when the browser throws in the middle of a frame @gpu", async ({ blank: page }) => {
  await attachRule(page);
  const found = await page.evaluate(async () => {
    GPUQueue.prototype.submit = () => {
      throw new TypeError("not in this browser");
    };
    view.pan(0, 20);
    await view.drawn();
    return [view.backend, view.fallbackReason, (await view.pick(80, 80))?.id];
  });
  expect(found).toEqual(["cpu", "not in this browser", 0]);
  expect(ink(await canvasOf(page))).toBeGreaterThan(400);
});

test("WebGPU's late errors reach the caller @gpu", async ({ blank: page }) => {
  await attachRule(page, { backend: "gpu" });
  const found = await page.evaluate(async () => {
    const events = [];
    view.addEventListener("error", (event) => events.push(event.message) && event.preventDefault());
    const create = GPUDevice.prototype.createBindGroup;
    GPUDevice.prototype.createBindGroup = function (descriptor) {
      return create.call(this, { ...descriptor, entries: [] });
    };
    view.pan(1, 0);
    const errors = await Promise.all([view.drawn(), view.png(), view.tessellate()].map((call) => call.catch((error) => error.message)));
    GPUDevice.prototype.createBindGroup = create;
    view.pan(1, 0);
    await view.drawn();
    const { sums } = await view.density();
    return { messages: [...errors, ...events], area: sums.reduce((sum, one) => sum + one) };
  });
  expect(found.messages).toEqual(Array(4).fill(expect.stringMatching(/the GPU refused the work: .*entries/)));
  expect(found.area / (120 * 4 + 4 * Math.PI)).toBeCloseTo(1, 1);
  expect(ink(await canvasOf(page))).toBeGreaterThan(400);
});

test("the fonts come only for a colour bar, which is then the native one @cpu", async ({ blank: page }) => {
  const fonts = [];
  await page.route("**/*.ttf", (route) => (fonts.push(route) > 2 ? route.continue() : route.fulfill({ status: 503 })));
  const path = coils();
  await page.evaluate(async (scene) => {
    window.view = await splinecast.attach(canvas, { colorBy: "speed", assets: "lib/wasm" });
    await view.open(new Blob([scene]));
    await view.drawn();
  }, readFileSync(path, "utf8"));
  expect(fonts).toEqual([]);
  const message = await page.evaluate(async () => {
    let message;
    view.addEventListener("error", (event) => (message = event.message) && event.preventDefault());
    view.setOptions({ colorbar: true });
    await view.drawn();
    view.setOptions({});
    return message;
  });
  expect(message).toMatch(/fonts could not be loaded.*503/);
  await expectCanvas(page, path, "--color-by speed --colorbar");
});

test("a server that gives a page for the wasm is named, and a later call can succeed @cpu", async ({ blank: page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ contentType: "text/html", body: "" }), { times: 1 });
  await expect(attachRule(page)).rejects.toThrow(/splinecast_bg.wasm gives a web page/);
  await attachRule(page);
  expect(ink(await canvasOf(page))).toBeGreaterThan(400);
});

test.describe("with a software driver", () => {
  test.use({ isHardware: false });

  test("auto takes the CPU, and gpu the driver @gpu", async ({ blank: page }) => {
    const found = await page.evaluate(async () => {
      const views = await Promise.all(["auto", "gpu"].map((backend) => splinecast.attach(document.createElement("canvas"), { backend })));
      return views.map(({ backend, fallbackReason }) => [backend, fallbackReason]);
    });
    expect(found).toEqual([["cpu", expect.stringContaining("software")], ["gpu", null]]);
  });
});

test("a browser that has no WebGPU at all is told so @cpu", async ({ blank: page }) => {
  await page.evaluate(() => delete Navigator.prototype.gpu);
  await attachRule(page);
  expect(await page.evaluate(() => [view.backend, view.fallbackReason])).toEqual(["cpu", "this browser has no WebGPU"]);
  expect(ink(await canvasOf(page))).toBeGreaterThan(400);
});
