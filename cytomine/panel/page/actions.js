// What can be done with a run, from its answer as from the history.

import { button, fill, h } from "./dom.js";
import { guarded, tell } from "./notice.js";
import { launch } from "./progress.js";
import { ask, keyOf } from "./server.js";
import { look } from "./session.js";

export function repeatButton(run) {
  const title = "Ask the same question of the network as it is now, as a new run";
  return (
    run.networks.length &&
    button(
      "Repeat",
      guarded(() => launch("repeat", keyOf(run))),
      { title, "data-key": "repeat" },
    )
  );
}

/** A row of the `others` and a button that removes the run, after asking once. */
export function withRemoval(run, label, ...others) {
  const row = h("div", { class: "buttons" });
  const remove = guarded(async () => {
    const { notes } = await ask("remove", keyOf(run));
    tell(notes);
    await look(true);
  });
  const begin = button(label, confirm);

  function confirm() {
    const keep = button("Keep it", cancel);
    fill(
      row,
      h("p", { class: "whole" }, "Remove its columns, styles and network?"),
      button("Yes, remove", remove),
      keep,
    );
    keep.focus();
  }

  function cancel() {
    fill(row, others, begin);
    begin.focus();
  }

  fill(row, others, begin);
  return row;
}
