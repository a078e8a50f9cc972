// Saving a run as a file.

import { button, h } from "./dom.js";
import { complain, tell } from "./notice.js";
import { ask, refuseIfFailed } from "./server.js";
import { state } from "./state.js";

/** One for each format. Without a run's key they save the answer that could not be written. */
export function saveButtons(key) {
  return Object.entries(state.formats).map(([format, title]) =>
    button(title, () => save({ ...key, format }).catch(complain), { class: "link" }),
  );
}

async function save(wanted) {
  // CyBrowser cannot download from a docked page.
  if (window.cybrowser || navigator.userAgent.includes("CyBrowser")) {
    return tell([`Saved as ${(await ask("save", wanted)).path}`]);
  }
  const response = await fetch(`download?${new URLSearchParams(wanted)}`);
  await refuseIfFailed(response);
  const [, download] = response.headers.get("Content-Disposition").split('"');
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
