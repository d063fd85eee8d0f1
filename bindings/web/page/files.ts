/** Files in and out. */

import { element } from "./dom.js";

/** Calls `take` with the files that are chosen through a button and its hidden input. */
export function onChoice(button: string, field: string, take: (files: File[]) => void): void {
  const input = element(field, HTMLInputElement);
  element(button, HTMLElement).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files?.length) take([...input.files]);
    // Otherwise choosing the same file again is no change.
    input.value = "";
  });
}

/** Calls `open` with the files that are chosen or dropped. */
export function onFiles(open: (files: File[]) => void): void {
  const veil = element("drop", HTMLElement);
  onChoice("open", "file", open);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", (event) => (veil.hidden ||= event.relatedTarget === null));
  addEventListener("drop", (event) => {
    event.preventDefault();
    veil.hidden = true;
    if (event.dataTransfer?.files.length) open([...event.dataTransfer.files]);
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
