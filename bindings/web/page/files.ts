/** Files in and out. */

import { element } from "./dom.js";

/** Calls `open` with the files that are chosen or dropped. */
export function onFiles(open: (files: File[]) => void): void {
  const [input, veil] = [element("file", HTMLInputElement), element("drop", HTMLElement)];
  const take = (list?: FileList | null): void => {
    if (list?.length) open([...list]);
  };
  element("open", HTMLElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    take(input.files);
    // Otherwise choosing the same file again is no change.
    input.value = "";
  });
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", (event) => (veil.hidden ||= event.relatedTarget === null));
  addEventListener("drop", (event) => {
    event.preventDefault();
    veil.hidden = true;
    take(event.dataTransfer?.files);
  });
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A file's name without its extension. */
export function stemOf(name: string): string {
  return name.replace(/(\.\w+)?(\.gz)?$/, "");
}
