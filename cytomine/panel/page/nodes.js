// A list of nodes. A click selects one, or all, in Cytoscape, and zooms there.

import { button, fill, h, quiet } from "./dom.js";
import { guarded } from "./notice.js";
import { select } from "./selection.js";
import { whole } from "./words.js";

const AT_FIRST = 50;

/** `networksOf` gives the networks that hold a node. The view takes in a node's neighbours in `around`. */
export function nodeGroup({ title, meaning, nodes }, networksOf, around = []) {
  const selecting = (chosen) =>
    guarded(() =>
      select({ networks: networksOf(chosen[0]), nodes: chosen.map((node) => node.suid), around }),
    );
  const item = (node) => {
    const content = [node.label, h("span", { class: "quiet" }, node.detail)];
    return h(
      "li",
      {},
      button(content, selecting([node]), { class: `item ${node.role}`, "data-key": node.suid }),
    );
  };
  const list = h("ul", {}, nodes.slice(0, AT_FIRST).map(item));
  const rest = button(`List the other ${whole(nodes.length - AT_FIRST)}`, listAll, { class: "link" });

  function listAll() {
    fill(list, nodes.map(item));
    list.children[AT_FIRST].firstChild.focus();
    rest.remove();
  }

  const all = button("Select all", selecting(nodes), { class: "link", "aria-label": `Select all: ${title}` });
  return h(
    "section",
    { class: "group" },
    h("div", { class: "line" }, h("h3", {}, `${title} (${whole(nodes.length)})`), nodes.length && all),
    [quiet(meaning), list, nodes.length > AT_FIRST && rest],
  );
}
