// The field for the networks to compare. Those that cytomine made are left out.

import { button, fill, h } from "./dom.js";
import { tick } from "./fields.js";
import { on, runBehind, state } from "./state.js";

export function networksField() {
  const unticked = new Set();
  const list = h("div", { class: "scrolling" });
  const tickAll = (isTicked) => () => {
    for (const { suid } of candidates()) set(suid, isTicked);
    render();
  };
  const shortcuts = [
    button("All", tickAll(true), { class: "link" }),
    button("None", tickAll(false), { class: "link" }),
  ];
  let shown;

  const candidates = () => state.networks.filter(({ suid }) => !runBehind(suid));
  const set = (suid, isTicked) => (isTicked ? unticked.delete(suid) : unticked.add(suid));

  function render() {
    shown = JSON.stringify(candidates());
    const row = ({ suid, title }) => {
      const onchange = (event) => set(suid, event.target.checked);
      return tick("checkbox", { checked: !unticked.has(suid), onchange, "data-key": suid }, title)[1];
    };
    fill(list, candidates().map(row));
  }

  on("session", () => shown !== JSON.stringify(candidates()) && render());
  return {
    element: h(
      "fieldset",
      { class: "field" },
      h("legend", {}, "Networks to compare"),
      list,
      h("div", { class: "buttons quiet" }, shortcuts),
    ),
    value: () =>
      candidates()
        .map(({ suid }) => suid)
        .filter((suid) => !unticked.has(suid)),
  };
}
