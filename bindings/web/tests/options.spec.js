// The program's table of good and bad options, which Python's tests read too.
/* global splinecast, canvas */

import { readFileSync } from "node:fs";

import { PNG } from "pngjs";

import { expect, test } from "./support/fixtures.js";
import { native, program, written } from "./support/pictures.js";

const TABLE = JSON.parse(readFileSync(new URL("../../../tests/cli/options.json", import.meta.url), "utf8"));

const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const renamed = (options = {}) => Object.fromEntries(Object.entries(options).map(([name, value]) => [camelCase(name), value]));
const flagOf = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
const asFlags = (parts) => parts.map((part) => (part.option ? `${flagOf(part.option)} ${part.values}`.trim() : part)).join("");

test("the program and the web give the same picture or the same error @cpu", async ({ blank: page }) => {
  const path = written("tracks.csv", TABLE.table);
  const [width, height] = TABLE.size;
  for (const { flags, options, input, error } of TABLE.cases) {
    const found = await page.evaluate(
      async ([table, options, input]) => {
        let view;
        try {
          view = await splinecast.attach(canvas, { backend: "cpu", ...options });
          await view.open(new File([table], "tracks.csv"), input);
          return { png: [...new Uint8Array(await (await view.png()).arrayBuffer())] };
        } catch ({ message, parts }) {
          return { message, parts };
        } finally {
          view?.dispose();
        }
      },
      [TABLE.table, { ...renamed(options), size: TABLE.size }, renamed(input)],
    );
    if (error) {
      expect.soft(asFlags(found.parts ?? []), flags).toBe(error);
      expect.soft(found.message, flags).not.toContain("--");
      continue;
    }
    expect(found.message, flags).toBeUndefined();
    const [actual, expected] = [PNG.sync.read(Buffer.from(found.png)), native(path, { width, height }, flags)];
    const worst = expected.data.reduce((most, channel, at) => Math.max(most, Math.abs(channel - actual.data[at])), 0);
    // Wasm has no fused multiplication and addition, so it rounds in its own way.
    expect.soft(worst, flags).toBeLessThanOrEqual(2);
  }
});

test("the types have each flag of render that is about the picture or the input @cpu", () => {
  const types = readFileSync(new URL("../dist/lib/wasm/options.d.ts", import.meta.url), "utf8");
  const declared = [...types.matchAll(/^ {2}(\w+):/gm)].map(([, name]) => flagOf(name));
  const flags = [...program("render", "--help").toString().matchAll(/^ +(?:-\w, )?(--[a-z-]+)/gm)].map(([, flag]) => flag);
  expect(flags).toEqual(expect.arrayContaining(declared));
  expect(declared).toEqual(expect.arrayContaining(["--view", "--color-by", "--light", "--columns"]));
});
