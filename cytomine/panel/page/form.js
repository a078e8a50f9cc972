// The Ask tab: the four analyses, and the form of the chosen one.

import { columnReader } from "./columns.js";
import { button, byId, fill, focusTab, h, quiet, write } from "./dom.js";
import { fieldFor, tick } from "./fields.js";
import { genesField } from "./genes.js";
import { networksField } from "./networks.js";
import { guarded } from "./notice.js";
import { launch } from "./progress.js";
import { ask } from "./server.js";
import { look } from "./session.js";
import { on, runBehind, state } from "./state.js";

export function setUpForm({ analyses, exclusive }) {
  const sheets = analyses.map((analysis) => sheetFor(analysis, exclusive));
  const offers = analyses.map(({ title, when }, at) => {
    const attributes = { name: "analysis", checked: at === 0, onchange: () => choose(at) };
    const [, label] = tick("radio", attributes, h("strong", {}, title), h("span", { class: "quiet" }, when));
    label.classList.add("offer");
    return label;
  });
  const go = h("button", { type: "submit", class: "primary", id: "go" });
  const [readiness, detour] = [quiet(), detourToSource()];
  const readColumns = columnReader((columns) => sheets.forEach((sheet) => sheet.offerColumns(columns)));
  let sheet;

  function choose(at) {
    sheet = sheets[at];
    sheets.forEach((one) => (one.element.hidden = one !== sheet));
    offers.forEach((label, other) => label.classList.toggle("chosen", other === at));
    write(go, analyses[at].action);
    update();
  }

  function update(options) {
    go.setAttribute("aria-disabled", state.isRunning || !state.isConnected);
    write(
      readiness,
      state.isCompiling ? "The solvers are being compiled, once. A run may wait for that." : "",
    );
    detour.hidden = sheet.isOfSeveral || !runBehind(state.current?.suid)?.networks.length;
    return (
      state.isConnected && !state.isRunning && readColumns(sheet.networks(), state.current?.stamp, options)
    );
  }

  const submit = guarded(async () => {
    await look(); // The user may have clicked another network since the last look.
    await update();
    await launch("start", await sheet.question());
  });

  const form = byId("ask");
  fill(
    form,
    h("fieldset", { "aria-label": "What do you want to know?" }, offers),
    [detour, sheets.map((one) => one.element)],
    h("div", { class: "launch" }, go, readiness),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!state.isRunning) submit();
  });
  form.addEventListener("change", () => update());
  for (const event of ["pointerenter", "focusin"])
    form.addEventListener(event, () => update({ ifOld: true }));
  for (const event of ["session", "running"]) on(event, update);
  on("fault", (option) => sheet.pointAt(option));
  choose(0);
}

function detourToSource() {
  const back = guarded(async () => {
    await ask("open", { network: runBehind(state.current.suid).networks[0].suid });
    focusTab();
    await look();
  });
  const text = "The current network is an answer of cytomine's. ";
  return h("p", { class: "box" }, text, button("Go to the whole network", back, { class: "link" }));
}

function sheetFor(analysis, exclusive) {
  const fields = new Map();
  const networks = analysis.name === "conserved" && networksField();

  const hasAliases = () => Boolean(fields.get("aliases")?.value());

  function made(spec) {
    const field = { ...(spec.kind === "genes" ? genesField(spec, hasAliases) : fieldFor(spec)), spec };
    fields.set(spec.name, field);
    field.element.addEventListener("change", () => prefer(spec.name));
    field.element.addEventListener("input", () => field.control?.removeAttribute("aria-invalid"));
    return field.element;
  }

  /** Of options that exclude each other, the one that was set last counts. */
  function prefer(name) {
    const rivals = exclusive
      .filter((names) => names.includes(name))
      .flat()
      .filter((other) => other !== name);
    for (const rival of rivals) if (fields.has(rival) && fields.get(name).value()) fields.get(rival).clear();
    hideIdle();
  }

  function hideIdle() {
    for (const { spec, element } of fields.values())
      if (spec.needs) element.hidden = !fields.get(spec.needs).value();
  }

  const main = analysis.main.map(made);
  const groups = analysis.more.map(({ title, fields: specs }) =>
    h("fieldset", { class: "stack" }, h("legend", {}, title), specs.map(made)),
  );
  const more = h("details", { class: "folded" }, h("summary", {}, "More options"), groups);
  const chosenNetworks = () => (networks ? networks.value() : state.current ? [state.current.suid] : []);
  hideIdle();

  return {
    element: h("div", { class: "stack", id: `${analysis.name}-form` }, networks.element, main, more),
    isOfSeveral: Boolean(networks),
    networks: chosenNetworks,
    offerColumns(columns) {
      for (const field of fields.values()) field.offerColumns?.(columns);
      hideIdle();
    },
    async question() {
      const values = {};
      for (const [name, field] of fields) {
        field.control?.removeAttribute("aria-invalid");
        if (field.fault?.()) throw Object.assign(new Error(field.fault()), { option: name });
        if (!field.element.hidden) values[name] = await field.value();
      }
      return { analysis: analysis.name, networks: chosenNetworks(), values };
    },
    pointAt(option) {
      const control = fields.get(option)?.control;
      if (!control || byId("ask").hidden) return;
      if (more.contains(control)) more.open = true;
      control.setAttribute("aria-invalid", true);
      control.focus();
    },
  };
}
