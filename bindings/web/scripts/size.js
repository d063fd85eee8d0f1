// Fails if the wasm has outgrown what a page should have to download.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

const LIMIT = 1_400_000;

const wasm = readFileSync(new URL("../dist/lib/wasm/splinecast_bg.wasm", import.meta.url));
const packed = gzipSync(wasm).length;
console.log(`The wasm has ${wasm.length} bytes, and ${packed} gzipped. The limit is ${LIMIT} gzipped.`);
process.exitCode = packed <= LIMIT ? 0 : 1;
