// One control for each kind of option. A field has an `element`, and `value()` is undefined if it is unset.

import { button, fill, h, newId, quiet, write } from "./dom.js";
import { complain } from "./notice.js";
import { ask } from "./server.js";
import { state } from "./state.js";

const PIECE = 2 ** 19;
const NOUNS = { numbers: "numbers", costs: "numbers from 0 up", classes: "text" };

export function fieldFor(spec) {
  const make = {
    switch: switchField,
    either: () => choiceField(spec, { "as the networks say": undefined, yes: true, no: false }),
    choice: () => choiceField(spec, Object.fromEntries(spec.choices.map((choice) => [choice, choice]))),
    "node column": columnField,
    "edge column": columnField,
    file: fileField,
    files: fileField,
  };
  return (make[spec.kind] ?? textField)(spec);
}

export function tick(type, attributes, ...label) {
  const input = h("input", { type, ...attributes });
  return [input, h("label", { class: "tick" }, input, h("span", {}, label))];
}

/** Keeps the choice if it is still there. `choices` are pairs of a value and its text. */
export function offer(select, choices, chosen = select.value) {
  const now = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(now) !== JSON.stringify(choices)) {
    // A list that is open would close.
    fill(
      select,
      choices.map(([value, text]) => h("option", { value }, text)),
    );
  }
  select.selectedIndex = Math.max(
    0,
    choices.findIndex(([value]) => value === chosen),
  );
}

function labelled(spec, control, ...more) {
  const hint = quiet(spec.hint);
  [control.id, hint.id] = [newId(), newId()];
  control.setAttribute("aria-describedby", hint.id);
  return {
    control,
    element: h("div", { class: "field" }, h("label", { for: control.id }, spec.label), control, more, hint),
  };
}

function textField(spec) {
  const plain = { placeholder: spec.preset ?? spec.default, spellcheck: "false", autocomplete: "off" };
  const control =
    spec.kind === "quotas" ? h("textarea", { rows: 2, ...plain }) : h("input", { type: "text", ...plain });
  control.value = spec.preset ?? "";
  return {
    ...labelled(spec, control),
    value: () => control.value.trim() || spec.preset || undefined,
    clear: () => (control.value = ""),
  };
}

function switchField(spec) {
  const [control, element] = tick("checkbox", {}, spec.label, h("span", { class: "quiet" }, spec.hint));
  return {
    control,
    element,
    value: () => control.checked || undefined,
    clear: () => (control.checked = false),
  };
}

function choiceField(spec, values) {
  const control = h(
    "select",
    {},
    Object.keys(values).map((text) => h("option", {}, text)),
  );
  const field = { ...labelled(spec, control), value: () => values[control.value] };
  field.element.hidden = control.length < 2;
  return field;
}

function columnField(spec) {
  const control = h("select", {}, h("option", { value: "" }, "none"));
  let wanted = null; // What the user chose. It is never dropped unasked, as that would change the question.
  let isAbsent = false;
  control.addEventListener("change", () => ([wanted, isAbsent] = [control.value, false]));
  return {
    ...labelled(spec, control),
    value: () => control.value || undefined,
    fault: () =>
      isAbsent &&
      `This network has no column “${wanted}” that fits “${spec.label}”. Choose another, or none.`,
    clear: () => ([control.value, wanted, isAbsent] = ["", "", false]),
    offerColumns(columns) {
      const table = spec.kind.split(" ")[0];
      const names = columns[table]
        .filter((column) => column.holds.includes(spec.holds))
        .map((column) => column.name);
      isAbsent = Boolean(wanted) && !names.includes(wanted);
      const choices = [
        ...names.map((name) => [name, name]),
        ...(isAbsent ? [[wanted, `${wanted} (not here)`]] : []),
      ];
      const none = choices.length ? "none" : `no ${table} column of ${NOUNS[spec.holds] ?? spec.holds}`;
      offer(control, [["", none], ...choices], wanted ?? (spec.takes_known_column ? columns.confidence : ""));
      control.disabled = !choices.length;
    },
  };
}

function fileField(spec) {
  const control = h("input", { type: "file", multiple: spec.kind === "files" });
  const status = h("span", { role: "status" });
  const remove = button("Remove", forget, { class: "link", hidden: true });
  let sent;

  function forget() {
    clear();
    control.focus();
  }

  function clear() {
    [sent, control.value, remove.hidden] = [undefined, "", true];
    write(status, "");
  }

  control.addEventListener("change", async () => {
    if (!control.files.length) return clear();
    const own = sendAll([...control.files], (text) => own === sent && write(status, text));
    [sent, remove.hidden] = [own, false];
    try {
      await own;
    } catch (error) {
      if (own === sent) clear();
      complain(error);
    }
  });
  return { ...labelled(spec, control, quiet(status, " ", remove)), value: () => sent, clear };
}

/** The ids that the server gives them. */
async function sendAll(files, report) {
  const ids = [];
  for (const file of files) {
    if (file.size > state.largestFile) {
      throw new Error(
        `${file.name} is larger than ${state.largestFile / 2 ** 20} MB. Compress it with gzip.`,
      );
    }
    let id = "";
    for (let at = 0; at === 0 || at < file.size; at += PIECE) {
      const piece = await inBase64(file.slice(at, at + PIECE), file.name);
      report(`Reading ${file.name}: ${Math.floor((100 * at) / (file.size || 1))}%`);
      ({ id } = await ask("upload", { id, name: file.name, piece }));
    }
    ids.push(id);
  }
  report("Ready.");
  return ids;
}

function inBase64(blob, name) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${name} cannot be read. Choose it again.`));
    reader.readAsDataURL(blob);
  });
}
