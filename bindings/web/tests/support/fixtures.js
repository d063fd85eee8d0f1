import { fileURLToPath } from "node:url";

import { test as base, expect } from "@playwright/test";
import { preview } from "vite";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const test = base.extend({
  // Serves dist/ as `npm start` does.
  origin: [
    async ({}, use) => {
      const server = await preview({ root: ROOT, logLevel: "error", preview: { host: "127.0.0.1", port: 0 } });
      await use(server.resolvedUrls.local[0]);
      await server.close();
    },
    { scope: "worker" },
  ],

  baseURL: ({ origin }, use) => use(origin),

  /** `gpu` where the browser has WebGPU, and otherwise `cpu`. */
  backend: ({}, use, { project }) => use(project.name),

  /** `auto` passes over a software driver, so the tests pass SwiftShader off as hardware. */
  isHardware: [true, { option: true }],

  // No test may leave an uncaught error, or send anything elsewhere.
  page: async ({ page, isHardware }, use) => {
    if (isHardware) {
      await page.addInitScript(() => window.GPUAdapterInfo && Object.defineProperty(GPUAdapterInfo.prototype, "isFallbackAdapter", { value: false }));
    }
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      const isOwn = /^(data:|blob:|file:|http:\/\/127\.0\.0\.1:)/.test(request.url()) && request.method() === "GET";
      if (!isOwn) faults.push(request.url());
    });
    await use(page);
    expect(faults).toEqual([]);
  },

  /** A page with the package from a plain script tag, as `splinecast`, and a canvas of 160x120 as `canvas`. */
  blank: async ({ page }, use) => {
    const body = `<!doctype html><body style="margin: 0"><canvas id="canvas" width="160" height="120"></canvas>
      <script type="module">import * as all from "./lib/splinecast.js"; window.splinecast = all;</script>`;
    await page.route("**/blank.html", (route) => route.fulfill({ contentType: "text/html", body }));
    await page.goto("blank.html");
    await use(page);
  },
});

export { expect };
