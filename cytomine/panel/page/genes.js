// The field for genes: the selection, a pasted list, or a test on a column.

import { button, fill, focusTab, h, newId, quiet, write } from "./dom.js";
import { offer, tick } from "./fields.js";
import { guarded } from "./notice.js";
import { displaced, giveBack } from "./selection.js";
import { ask } from "./server.js";
import { on, state } from "./state.js";
import { counted, whole } from "./words.js";

const SOURCES = { none: "None", selection: "Selected", list: "A list", column: "A column" };
const OF_NUMBERS = [
  ["below", "is below"],
  ["above", "is above"],
  ["beyond", "is beyond ±"],
  ["equals", "equals"],
];
const OF_TEXTS = [
  ["is", "is"],
  ["contains", "contains"],
  ["filled", "has any value"],
];
const TYPING_PAUSE = 300;
const LONGEST_LIST = 300000;

export function genesField(spec, hasAliases) {
  const group = newId();
  const radios = Object.entries(SOURCES)
    .filter(([source]) => source !== "none" || spec.name === "root")
    .map(([value, text], at) => tick("radio", { name: group, value, checked: at === 0 }, text));
  const list = h("textarea", {
    rows: 4,
    spellcheck: "false",
    "aria-label": "Gene names",
    placeholder: "TP53, EGFR, MYC",
  });
  const byColumn = columnTest();
  const [selected, matches] = [quiet(), h("div", { role: "status" })];
  const back = button(
    "",
    guarded(() => giveBack().then(focusTab)),
    { class: "link" },
  );
  const loan = h("p", { class: "box trouble" }, "This selection came from a click in the panel. ", back);
  const element = h(
    "fieldset",
    { class: "field", oninput: update, onchange: update },
    h("legend", {}, spec.label),
    h(
      "div",
      { class: "sources" },
      radios.map(([, label]) => label),
    ),
    [selected, loan, list, byColumn.element, matches],
  );
  let previewed, timer;

  const source = () => radios.find(([input]) => input.checked)[0].value;

  function value() {
    if (source() === "list" && list.value.length > LONGEST_LIST) {
      throw new Error(
        `The list is longer than ${whole(LONGEST_LIST)} characters. Import it as a column instead.`,
      );
    }
    return { from: source(), ...{ list: { text: list.value }, column: byColumn.value() }[source()] };
  }

  function update() {
    const count = state.current?.selected ?? 0;
    const told = count ? `${counted(count, "gene")} selected in Cytoscape.` : "Select genes in Cytoscape.";
    write(selected, source() === "selection" ? told : "");
    loan.hidden = source() !== "selection" || !displaced().length;
    write(back, `Select my ${counted(displaced().length, "gene")} again`);
    list.hidden = source() !== "list";
    byColumn.element.hidden = source() !== "column";
    const wanted = JSON.stringify([
      source(),
      list.value,
      byColumn.value(),
      state.current?.stamp,
      state.isConnected,
      hasAliases(),
    ]);
    if (wanted === previewed) return;
    previewed = wanted;
    clearTimeout(timer);
    const isReady = { list: list.value.trim(), column: byColumn.isComplete() }[source()];
    if (isReady && state.current && state.isConnected) timer = setTimeout(preview, TYPING_PAUSE, wanted);
    else fill(matches);
  }

  async function preview(wanted) {
    let lines;
    try {
      lines = matchesInWords(await ask("genes", { network: state.current.suid, genes: value() }), source());
      if (source() === "list" && hasAliases())
        lines.push(quiet("The run will also try the other names that you gave."));
    } catch (error) {
      lines = h("p", { class: "quiet missing" }, error.message);
    }
    if (wanted === previewed) fill(matches, lines);
  }

  on("session", update);
  update();
  return {
    element,
    value,
    offerColumns(columns) {
      byColumn.offerColumns(columns.node);
      update();
    },
  };
}

function matchesInWords({ found, nodes, missing, missing_count: lost, notes }, source) {
  if (source === "column") return quiet(`${counted(nodes, "gene")} ${nodes === 1 ? "passes" : "pass"}.`);
  const shared = nodes === found ? "" : `, as ${counted(nodes, "node")}`;
  const rest = lost > missing.length ? ` and ${whole(lost - missing.length)} more` : "";
  return [
    quiet(`${whole(found)} of ${counted(found + lost, "name")} found${shared}.`),
    lost && h("p", { class: "quiet missing" }, `Not in this network: ${missing.join(", ")}${rest}`),
    notes.map((note) => quiet(note)),
  ];
}

function columnTest() {
  const column = h("select", { "aria-label": "Column that marks the genes", onchange: choose });
  const test = h("select", { "aria-label": "Test", onchange: arrange });
  const typed = h("input", { type: "text", "aria-label": "Value", spellcheck: "false", autocomplete: "off" });
  const picked = h("select", { "aria-label": "Known value" });
  let columns = [];

  const chosen = () => columns.find((one) => one.name === column.value);
  const compared = () => (picked.hidden ? typed : picked).value;

  function choose() {
    typed.value = chosen()?.holds.includes("p-values") ? "0.05" : "";
    arrange();
  }

  function arrange() {
    const { holds = [], values = [] } = chosen() ?? {};
    offer(test, holds.includes("numbers") ? OF_NUMBERS : OF_TEXTS);
    offer(
      picked,
      values.map((text) => [text, text]),
    );
    test.hidden = !column.value;
    picked.hidden = test.hidden || test.value !== "is" || !values.length;
    typed.hidden = test.hidden || !picked.hidden || test.value === "filled";
  }

  return {
    element: h("div", { class: "field" }, column, h("div", { class: "pair" }, test, typed, picked)),
    value: () => ({ column: column.value, test: test.value || "is", value: compared() }),
    isComplete: () => column.value && (test.value === "filled" || compared().trim()),
    offerColumns(described) {
      columns = described.filter((one) => one.holds.length);
      offer(column, [["", "choose a column"], ...columns.map((one) => [one.name, one.name])]);
      arrange();
    },
  };
}
