import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { defineConfig } from "@playwright/test";

// Without either, Playwright takes the Chromium that it has installed itself.
const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);

const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];
/** WebGPU on SwiftShader. With fewer flags a canvas stays blank. */
const WEBGPU = ["--enable-unsafe-webgpu", "--enable-features=Vulkan", "--use-vulkan=swiftshader", "--use-angle=swiftshader"];

export default defineConfig({
  testDir: "tests",
  globalSetup: "./tests/support/setup.js",
  workers: 1,
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  // SwiftShader takes seconds for a shader, and far longer on a busy machine.
  timeout: 600_000,
  expect: { timeout: 300_000 },
  use: { viewport: { width: 720, height: 360 } },
  projects: [
    { name: "gpu", use: { launchOptions: { executablePath, args: [...OFFLINE, ...WEBGPU] } }, grepInvert: /@cpu/ },
    { name: "cpu", use: { launchOptions: { executablePath, args: [...OFFLINE, "--disable-gpu"] } }, grepInvert: /@gpu/ },
  ],
});
