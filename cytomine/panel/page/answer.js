// The Answer tab: one run, how far it can be trusted, and its genes or patterns.

import { repeatButton, withRemoval } from "./actions.js";
import { curvePicker } from "./curve.js";
import { button, byId, fill, h, newId, quiet } from "./dom.js";
import { nodeGroup } from "./nodes.js";
import { complain, guarded } from "./notice.js";
import { launch } from "./progress.js";
import { saveButtons } from "./saving.js";
import { select } from "./selection.js";
import { ask, isSameRun, keyOf } from "./server.js";
import { look } from "./session.js";
import { on, state } from "./state.js";
import { openTab } from "./tabs.js";
import { counted, placeOf, whole } from "./words.js";

let shown = null;
let requests = 0;

export function setUpAnswer() {
  on("written", (key) =>
    showAnswer(key)
      .catch(complain)
      .then(() => look(true)),
  );
  on("runs", followHistory);
  render(null);
}

export async function showAnswer(key) {
  await load(key);
  openTab("answer");
}

async function load(key) {
  const own = ++requests;
  const run = await ask("run", keyOf(key));
  if (own === requests) render(run);
}

/** A new page starts with the latest run. One that is shown may be removed, or reopened with other SUIDs. */
function followHistory() {
  if (state.isRunning) return;
  const latest = state.runs[state.runs.length - 1];
  if (!requests && latest) load(latest).catch(() => render(null));
  if (!shown) return;
  const now = state.runs.find((run) => isSameRun(run, shown));
  const where = (run) => JSON.stringify([run.networks, run.answer]);
  if (!now) render(null);
  else if (where(now) !== where(shown)) load(now).catch(() => render(null));
}

function render(run) {
  shown = run;
  if (!run)
    return fill(byId("answer"), quiet("No answer is shown. Ask a question, or choose a run in the history."));
  const { title, text, findings = [], is_proven: isProven } = run.proof;
  const pick = (number) => guarded(() => launch("pick", { ...keyOf(run), number }))();
  fill(
    byId("answer"),
    h("div", {}, quiet(`Run “${run.name}” on ${placeOf(run)}`), h("h2", {}, run.headline)),
    h(
      "div",
      { class: isProven ? "box proven" : "box trouble", id: "proof" },
      h("strong", {}, title),
      h("p", {}, text),
      findings.map((finding) => h("p", {}, `${finding}.`)),
    ),
    warnings(run.warnings),
    withRemoval(run, "Undo", answerButton(run), repeatButton(run)),
    saving(run),
    run.curve?.length && run.networks.length && curvePicker(run, pick),
    run.patterns ? patterns(run, pick) : genes(run),
  );
}

function warnings(texts) {
  const summary = h("summary", {}, counted(texts.length, "warning"));
  return (
    texts.length &&
    h(
      "details",
      { class: "box trouble", id: "warnings", open: true },
      summary,
      texts.map((text) => h("p", {}, text)),
    )
  );
}

function answerButton({ answer, patterns: hasPatterns }) {
  const open = guarded(() => ask("open", { network: answer }).then(() => look()));
  return answer && button(hasPatterns ? "Open the figure" : "Open it alone", open);
}

function genes(run) {
  const networks = [...run.networks.map(({ suid }) => suid), run.answer].filter(Boolean);
  const around = run.groups.flatMap((group) => group.nodes.map((node) => node.suid));
  const examine = button(
    "Tell which genes are essential",
    guarded(() => launch("examine", keyOf(run))),
  );
  return [
    run.can_examine && h("p", {}, examine),
    run.groups.map((group) => nodeGroup(group, () => networks, around)),
  ];
}

function patterns(run, pick) {
  if (!run.patterns.length || !run.networks.length) return [];
  const item = ({ id, label, detail }) => {
    const selecting = guarded(() => select({ ...keyOf(run), pattern: id }));
    const open = button("Side by side", () => pick(id), {
      class: "link",
      "aria-label": `Side by side: pattern ${id}`,
      "data-key": id,
    });
    return h(
      "li",
      { class: "entry" },
      button([`${id}. ${label}`, h("span", { class: "quiet" }, detail)], selecting, {
        class: "item pattern",
      }),
      quiet(id === run.shown ? "It is open side by side." : open),
    );
  };
  const heading = h("h3", {}, `Patterns (${whole(run.pattern_count)}), the most significant first`);
  return h(
    "section",
    { class: "group" },
    heading,
    h("ul", {}, run.patterns.map(item)),
    run.listed_count > run.patterns.length && patternByNumber(run, pick),
  );
}

function patternByNumber(run, pick) {
  const number = h("input", { type: "text", id: newId(), inputmode: "numeric", "data-key": "number" });
  const onsubmit = (event) => {
    event.preventDefault();
    pick(Math.trunc(Number(number.value.replace(/,/g, ""))) || 0);
  };
  return h(
    "form",
    { class: "field", onsubmit },
    h("label", { for: number.id }, `Any pattern from 1 to ${whole(run.listed_count)}`),
    h("div", { class: "line" }, number, h("button", { type: "submit", "data-key": "by number" }, "Open")),
    quiet("The Excel file lists them all."),
  );
}

function saving(run) {
  if (!run.can_save)
    return quiet("To save a report, repeat the run: a session does not keep all that one needs.");
  return h(
    "div",
    { class: "buttons", role: "group", "aria-label": "Save" },
    "Save:",
    saveButtons(keyOf(run)),
  );
}
