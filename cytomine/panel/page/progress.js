// The run under way: its stage, the closing gap, and Stop.

import { button, byId, fill, focusTab, h, write } from "./dom.js";
import { complain, guarded, tell } from "./notice.js";
import { saveButtons } from "./saving.js";
import { ask } from "./server.js";
import { emit, on, state } from "./state.js";
import { figure, perCent } from "./words.js";

const STAGES = {
  waiting: "Getting ready…",
  reading: "Reading from Cytoscape…",
  searching: "Searching…",
  writing: "Writing the answer…",
};
const followed = new Set();

export function setUpProgress() {
  byId("stop").addEventListener(
    "click",
    guarded(() => ask("stop")),
  );
  // The page may have been loaded again, or be one of two.
  on("job", (job) => (!job.is_over || job.has_unwritten) && follow(job));
}

/** Start a run by one of the routes that give a job. */
export async function launch(route, content) {
  follow((await ask(route, content)).job);
}

async function follow(first) {
  if (followed.has(first.id)) return;
  followed.add(first.id);
  const origin = document.activeElement;
  let job = first;
  fill(byId("rescue"));
  setRunning(true);
  while (job?.id === first.id && !job.is_over) {
    show(job);
    job = (await ask("job").catch(() => ({}))).job;
  }
  if (byId("progress").contains(document.activeElement)) origin.focus();
  if (byId("progress").contains(document.activeElement)) focusTab();
  setRunning(false);
  if (job?.id === first.id) conclude(job);
  else followed.delete(first.id);
}

function setRunning(isRunning) {
  state.isRunning = isRunning;
  byId("progress").hidden = !isRunning;
  emit("running");
}

function show(job) {
  const isSearching = job.stage === "searching";
  const meter = byId("gap-meter");
  write(byId("stage"), job.is_stopping && job.stage !== "writing" ? "Stopping…" : STAGES[job.stage]);
  byId("stop").setAttribute("aria-disabled", job.is_stopping || job.stage === "writing");
  meter.hidden = !isSearching || job.gap === null;
  if (!meter.hidden) {
    const closed = 100 * Math.max(0, 1 - job.gap);
    meter.setAttribute("aria-valuenow", Math.floor(closed));
    meter.firstElementChild.style.width = `${closed}%`;
  }
  write(byId("standing"), isSearching ? standing(job) : "");
  const limit = isSearching && job.time_limit !== null ? ` of at most ${figure(job.time_limit)} s` : "";
  const clock = job.seconds >= 1 ? `${Math.floor(job.seconds)} s${limit}.` : "";
  const promise = isSearching && job.best !== null && !job.news ? "Stop keeps the best answer so far." : "";
  write(byId("news"), [clock, job.news, promise].filter(Boolean).join(" "));
}

function standing(job) {
  if (job.best === null) return "";
  const best = `Best so far${job.subject ? ` (${job.subject})` : ""}: ${figure(job.best)}.`;
  if (job.bound === null || !job.gap) return best;
  const side = job.bound < job.best ? "below" : "above";
  return `${best} None can be ${side} ${figure(job.bound)}: a gap of ${perCent(job.gap)}.`;
}

function conclude(job) {
  if (job.stage === "done") {
    tell(job.notes, { isTrouble: true });
    emit("written", job.run);
  } else if (job.stage === "stopped") {
    tell(["Stopped before there was a new answer. Nothing was changed."]);
  } else if (job.has_unwritten) {
    offerRescue(job);
  } else {
    complain({ message: job.error, option: job.option });
  }
}

/** In a box of its own, which outlasts other messages. */
function offerRescue({ error, can_rewrite: canRewrite }) {
  const [saveReport] = saveButtons({});
  saveReport.textContent = "Save its report";
  const again =
    canRewrite &&
    button(
      "Write it again",
      guarded(() => launch("rewrite")),
    );
  const dismiss = button("Dismiss", () => fill(byId("rescue")), { class: "link" });
  const content = [h("strong", {}, "The answer is not in Cytoscape"), h("p", {}, error)];
  fill(
    byId("rescue"),
    h("div", { class: "box trouble" }, content, h("div", { class: "buttons" }, again, saveReport, dismiss)),
  );
}
