// Saving a run as a file.

import { button, h } from "./dom.js";
import { complain, tell } from "./notice.js";
import { ask, refuseIfFailed } from "./server.js";
import { state } from "./state.js";

/** One for each format. Without a run's key they save the answer that could not be written. */
export function saveButtons(key) {
  return Object.entries(state.formats).map(([format, title]) =>
    button(title, (event) => save({ ...key, format }, event.target).catch(complain), { class: "link" }),
  );
}

async function save(wanted, source) {
  // CyBrowser cannot download from a docked page.
  if (window.cybrowser || navigator.userAgent.includes("CyBrowser")) {
    const saved = `Saved as ${(await ask("save", wanted)).path}`;
    if ("name" in wanted) tell([saved]);
    else source.parentElement.before(h("p", {}, saved)); // The notice also offers to write it again.
    return;
  }
  const response = await fetch(`download?${new URLSearchParams(wanted)}`);
  await refuseIfFailed(response);
  const [, download] = response.headers.get("Content-Disposition").split('"');
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
