// Finds the native program, whose CPU pictures are the reference.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

export default function setup() {
  if (!existsSync(new URL("../../dist/index.html", import.meta.url))) throw new Error("Build first: npm run build");
  if (process.env.SPLINECAST) return;
  const args = ["build", "--package", "splinecast", "--bin", "splinecast", "--message-format", "json-render-diagnostics"];
  const messages = execFileSync("cargo", args, { stdio: ["ignore", "pipe", "inherit"], encoding: "utf8", maxBuffer: 2 ** 28 });
  process.env.SPLINECAST = messages.trim().split("\n").map(JSON.parse).find((message) => message.executable).executable;
}
