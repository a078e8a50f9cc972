// The one message under the tabs: what went wrong, or what was done.

import { button, byId, fill, h } from "./dom.js";
import { emit } from "./state.js";

function clearNotice() {
  fill(byId("notice"));
}

export function tell(messages, { isTrouble = false } = {}) {
  if (!messages.length) return;
  const texts = messages.map((text) => h("p", {}, text));
  const dismiss = button("Dismiss", clearNotice, { class: "link" });
  fill(byId("notice"), h("div", { class: isTrouble ? "box trouble" : "box" }, texts, dismiss));
}

export function complain(error) {
  if (error.isServerGone) return; // The line on the connection says so.
  tell([error.message], { isTrouble: true });
  emit("fault", error.option);
}

/** A listener that shows what goes wrong in it, and ignores a second click while it is at work. */
export function guarded(action) {
  let isAtWork = false;
  return async (event) => {
    if (isAtWork) return;
    isAtWork = true;
    clearNotice();
    try {
      await action(event);
    } catch (error) {
      complain(error);
    } finally {
      isAtWork = false;
    }
  };
}
