// The tarball, in a fresh project outside the checkout.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { build as bundle } from "rolldown";
import { build, createServer, preview } from "vite";

import { ROOT, expect, test } from "./support/fixtures.js";
import { canvasOf, ink } from "./support/pictures.js";

const FILES = {
  "package.json": '{ "private": true, "type": "module" }',
  "index.html": '<!doctype html><canvas></canvas><script type="module" src="./main.ts"></script>',
  "main.ts": `import { type Hit, attach } from "splinecast";
    const view = await attach(document.querySelector("canvas")!);
    view.add(new Float32Array([0, 0, 4, 2]), { width: 3 });
    view.setOptions({ colorBy: "x", colorbar: true });
    await view.png();
    const hit: Hit | null = await view.pick(100, 75, 50);
    const apart = await attach(document.createElement("canvas"), { worker: true });
    const ids: Uint32Array = await apart.add([0, 0, 1, 1]);
    document.title = "curve " + hit?.id + ids[0];
    // @ts-expect-error The types know the choices.
    export const wrong = () => view.setOptions({ shading: "glossy" });`,
};

test("it installs, has types, and draws under Vite's server and from Vite's build @cpu", async ({ page }) => {
  const root = mkdtempSync(join(tmpdir(), "splinecast-"));
  const run = (program, ...args) => execFileSync(program, args, { cwd: root, encoding: "utf8", stdio: "pipe" }).trim();
  const settings = { root, logLevel: "error" };
  const address = { host: "127.0.0.1", port: 0 };
  const expectDrawn = async (server) => {
    try {
      await page.goto(server.resolvedUrls.local[0]);
      await expect(page).toHaveTitle("curve 00");
      expect(ink(await canvasOf(page))).toBeGreaterThan(500);
      await page.goto("about:blank");
    } finally {
      await server.close();
    }
  };
  try {
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(root, name), content);
    run("npm", "install", "--offline", "--no-audit", `./${run("npm", "pack", "--silent", ROOT)}`);
    run(process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "main.ts");
    await expectDrawn(await (await createServer({ ...settings, server: address })).listen());
    await build(settings);
    await expectDrawn(await preview({ ...settings, preview: address }));
  } finally {
    rmSync(root, { recursive: true });
  }
});

test("a bundle that has no import.meta works with assets, and says so without @cpu", async ({ blank: page }) => {
  const input = join(ROOT, "dist/lib/splinecast.js");
  const { output } = await bundle({ input, write: false, transform: { define: { "import.meta": "{}" } }, output: { format: "iife", name: "bundled" } });
  await page.addScriptTag({ content: output[0].code });
  const attach = (options) => page.evaluate((options) => window.bundled.attach(document.querySelector("canvas"), options).then(({ backend }) => backend), options);
  await expect(attach({})).rejects.toThrow("set the option assets");
  expect(await attach({ assets: "lib/wasm" })).toBe("cpu");
});
