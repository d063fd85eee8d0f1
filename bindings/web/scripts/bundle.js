import { build } from "rolldown";

/** Makes one classic script of a module and its imports. Unlike a module, that runs from a blob and from a file. */
export function bundle(input, file) {
  return build({ input, transform: { define: { "import.meta": "{}" } }, output: { file, format: "iife", minify: true } });
}
