// Builds dist/: the wasm, its bindings, the package and the page.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { bundle } from "./bundle.js";
import { namedInOrder } from "./order.js";
import { writeOptionTypes } from "./types.js";

const TARGET = "wasm32-unknown-unknown";
/** These passes of wasm-opt make the download smaller than its -Os does, in less than half the time. */
const PASSES = `--dae --optimize-instructions --remove-unused-brs --merge-blocks --vacuum --precompute --rse --coalesce-locals
  --reorder-locals --vacuum --duplicate-function-elimination --directize --remove-unused-module-elements`.split(/\s+/);

function stop(message) {
  console.error(message);
  process.exit(1);
}

function run(program, args, output = "inherit") {
  const { error, status, stdout } = spawnSync(program, args, { stdio: ["ignore", output, "inherit"], encoding: "utf8" });
  if (error) stop(`${program} cannot be run (${error.code}). The build needs Rust 1.95 or later, with the target ${TARGET}.`);
  if (status !== 0) stop(`${[program, ...args].join(" ")} failed.`);
  return stdout?.trim();
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
if (!existsSync("node_modules/typescript")) stop("The build's own tools are missing. Install them with: npm ci");
if (!existsSync(run("rustc", ["--print", "target-libdir", "--target", TARGET], "pipe"))) {
  run("rustup", ["target", "add", TARGET]);
}

run("cargo", ["build", "--locked", "--package", "splinecast-web", "--profile", "web", "--target", TARGET]);
const metadata = JSON.parse(run("cargo", ["metadata", "--no-deps", "--format-version", "1"], "pipe"));
const wasm = join(metadata.target_directory, TARGET, "web", "splinecast_web.wasm");

for (const folder of ["dist", "lib/wasm"]) rmSync(folder, { recursive: true, force: true });
// Optimising this tool would take far longer than running it.
run("cargo", ["run", "--locked", "--package", "splinecast-bindgen", "--config", "profile.dev.opt-level=0", wasm, "lib/wasm"]);
const bound = "lib/wasm/splinecast_bg.wasm";
const optimise = (...passes) => run(process.execPath, ["node_modules/binaryen/bin/wasm-opt", bound, ...passes, "-o", bound]);
optimise(...PASSES);
writeFileSync(bound, namedInOrder(readFileSync(bound)));
optimise("--reorder-functions-by-name", "--strip-debug");
await writeOptionTypes("lib/wasm");
run(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")]);

cpSync("lib/wasm", "dist/lib/wasm", { recursive: true });
await bundle("dist/lib/worker.js", "dist/lib/wasm/worker.js");
await bundle("dist/page/main.js", "dist/page.js");
rmSync("dist/page", { recursive: true });
cpSync("page/index.html", "dist/index.html");
cpSync("page/style.css", "dist/page.css");
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) cpSync(join("../..", licence), join("dist", licence));
