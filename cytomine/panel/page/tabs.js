// The three tabs. Arrow keys move between them.

import { byId } from "./dom.js";

const NAMES = ["ask", "answer", "history"];

export function openTab(wanted) {
  const wasHidden = byId(wanted).hidden;
  const hadFocus = NAMES.some((name) => name !== wanted && byId(name).contains(document.activeElement));
  for (const name of NAMES) {
    byId(name).hidden = name !== wanted;
    byId(`${name}-tab`).setAttribute("aria-selected", name === wanted);
    byId(`${name}-tab`).tabIndex = name === wanted ? 0 : -1;
  }
  if (wasHidden) document.querySelector("main").scrollTop = 0;
  if (hadFocus) byId(`${wanted}-tab`).focus();
}

export function setUpTabs() {
  NAMES.forEach((name, at) => {
    const tab = byId(`${name}-tab`);
    tab.addEventListener("click", () => openTab(name));
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowLeft: at + 2, ArrowRight: at + 1, Home: 0, End: 2 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      openTab(NAMES[next % 3]);
      byId(`${NAMES[next % 3]}-tab`).focus();
    });
  });
  openTab("ask");
}
