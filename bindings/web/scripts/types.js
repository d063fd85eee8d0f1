import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Writes the options' types beside the wasm, from the library's own description of them. */
export async function writeOptionTypes(folder) {
  const wasm = await import(pathToFileURL(join(folder, "splinecast.js")));
  await wasm.default({ module_or_path: readFileSync(join(folder, "splinecast_bg.wasm")) });
  const groupOf = ({ heading }) => (["Camera", "Context", "Input"].includes(heading) ? heading : "Picture");
  const field = ({ name, doc, type }) => `  /** ${doc.replaceAll("*/", "* /")} */\n  ${name}: ${type};\n`;
  const declaration = (group) => {
    const options = wasm.option_list().filter((option) => groupOf(option) === group);
    return `export interface ${group}Flags {\n${options.map(field).join("")}}\n`;
  };
  writeFileSync(join(folder, "options.d.ts"), ["Camera", "Picture", "Context", "Input"].map(declaration).join("\n"));
}
