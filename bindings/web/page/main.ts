/** Starts the page. `?backend=cpu` and `#DEMO` choose how. The build bundles it as page.js. */

import { type AttachOptions, attach, colormaps, optionList } from "../lib/splinecast.js";
import { element } from "./dom.js";
import { onFiles } from "./files.js";
import { hideProgress, listenForDismissal, showError, showProgress } from "./messages.js";
import { Page } from "./page.js";
import { asset, isSaved, savedState } from "./saved.js";

async function start(): Promise<Page> {
  if (location.protocol === "file:" && !isSaved) {
    throw new Error(
      "A browser does not let a page on disk load the files beside it. Serve this folder, as “npm start” does. " +
        "“Save as a web page” there makes one file that opens from disk.",
    );
  }
  showProgress("Starting");
  const backend = (new URLSearchParams(location.search).get("backend") ?? "auto") as AttachOptions["backend"];
  const view = await attach(element("canvas", HTMLCanvasElement), { backend, worker: true, assets: asset });
  const page = new Page(view, await colormaps(), await optionList());
  if (isSaved) await page.restore(await savedState());
  else page.showDemo(location.hash.slice(1));
  addEventListener("hashchange", () => page.showDemo(location.hash.slice(1)));
  return page;
}

listenForDismissal();
const started = start();
started.catch((error: unknown) => {
  hideProgress();
  showError(error);
});
// A file may come while the wasm is still on its way.
onFiles((files) => void started.then((page) => page.open(files), showError));
