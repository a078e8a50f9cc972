// The History tab: the runs of the session, the latest first, and the comparison of two.

import { repeatButton, withRemoval } from "./actions.js";
import { showAnswer } from "./answer.js";
import { button, byId, fill, h, quiet } from "./dom.js";
import { tick } from "./fields.js";
import { nodeGroup } from "./nodes.js";
import { guarded, tell } from "./notice.js";
import { ask, isSameRun, keyOf } from "./server.js";
import { on, state } from "./state.js";
import { figure, perCent, placeOf } from "./words.js";

const comparison = h("div", { class: "stack", id: "comparison", tabindex: -1 });
const compare = button("Compare the two", guarded(showComparison));
const bar = h("div", { class: "launch buttons" }, compare, h("span", { class: "quiet" }, "Tick two runs."));
let ticked = [];
let rendered;

export function setUpHistory() {
  on("runs", render);
  render();
}

function render() {
  if (rendered === JSON.stringify(state.runs)) return;
  rendered = JSON.stringify(state.runs);
  ticked = ticked.filter((key) => state.runs.some((run) => isSameRun(run, key)));
  fill(comparison);
  const list = h("ul", { id: "runs" }, [...state.runs].reverse().map(entry));
  const none = quiet("No run yet. Runs are kept in the session, and saved with it.");
  fill(byId("history"), comparison, state.runs.length ? list : none, state.runs.length > 1 && bar);
  updateBar();
}

function updateBar() {
  compare.disabled = ticked.length !== 2;
  bar.lastChild.hidden = ticked.length === 2;
}

function entry(run) {
  function onchange(event) {
    ticked = [...ticked.filter((key) => !isSameRun(key, run)), ...(event.target.checked ? [keyOf(run)] : [])];
    updateBar();
  }

  const show = guarded(async () => {
    tell((await ask("show", keyOf(run))).notes, { isTrouble: true });
    await showAnswer(run);
  });
  const checked = ticked.some((key) => isSameRun(key, run));
  const disabled = run.is_newer || !run.networks.length;
  const when = new Date(run.time).toLocaleString(undefined, {
    day: "numeric",
    month: "short",
    hour: "numeric",
    minute: "2-digit",
  });
  return h(
    "li",
    { class: "entry", role: "group", "aria-label": `Run ${run.name}` },
    tick("checkbox", { checked, disabled, onchange }, h("strong", {}, run.name), ` on ${placeOf(run)}`)[1],
    [h("p", {}, run.headline), quiet(run.options)],
    quiet([outcome(run), !isNaN(Date.parse(run.time)) && when].filter(Boolean).join(" · ")),
    !run.is_newer && withRemoval(run, "Remove", button("Show", show), repeatButton(run)),
  );
}

function outcome({ status, objective, gap, maximises }) {
  if (objective === null) return { complete: "Complete", incomplete: "Incomplete" }[status];
  const proof =
    status === "optimal" ? "proven optimal" : `not proven${gap === null ? "" : `, gap ${perCent(gap)}`}`;
  return `${maximises ? "Score" : "Cost"} ${figure(objective)}, ${proof}`;
}

async function showComparison() {
  const [first, second] = [...ticked].sort((one, other) => (one.time < other.time ? -1 : 1));
  const found = await ask("compare", { first, second });
  const names = found.runs.map(
    (run) => `“${run.name}”${first.name === second.name ? ` on ${placeOf(run)}` : ""}`,
  );
  const group = (title, nodes) => nodeGroup({ title, nodes }, (node) => [node.network]);
  const close = () => {
    fill(comparison);
    compare.focus();
  };
  fill(
    comparison,
    h(
      "div",
      { class: "line" },
      h("h2", {}, `${names[0]} and ${names[1]}`),
      button("Close", close, { class: "link" }),
    ),
    h(
      "div",
      { class: "box" },
      found.jaccard !== null && h("p", {}, `They share ${perCent(found.jaccard)} of their genes.`),
      found.matched_by !== "node" &&
        h("p", {}, "They are on different networks, so genes were matched by name."),
      found.parameters.map((one) => h("p", {}, h("strong", {}, one.label), `: ${one.values.join(" → ")}`)),
    ),
    group(`Only in ${names[0]}`, found.only_first),
    group(`Only in ${names[1]}`, found.only_second),
    group("In both", found.shared),
  );
  comparison.focus();
  document.querySelector("main").scrollTop = 0;
}
