// Selecting in Cytoscape. That replaces the user's own selection, which the next run may need.

import { ask } from "./server.js";
import { look } from "./session.js";
import { state } from "./state.js";

let borrowed = null;

export async function select(wanted) {
  const { network, before, before_stamp: was, stamp } = await ask("select", wanted);
  const isOursAlready = borrowed?.network === network && borrowed.stamp === was;
  borrowed = { network, stamp, own: isOursAlready ? borrowed.own : before };
  if (!isOursAlready && stamp === was) borrowed = null;
  await look();
}

/** The nodes that the user had selected, as long as the present selection is the panel's. */
export function displaced() {
  const { suid, selection_stamp: stamp } = state.current ?? {};
  return borrowed && borrowed.network === suid && borrowed.stamp === stamp ? borrowed.own : [];
}

export async function giveBack() {
  await ask("select", { networks: [borrowed.network], nodes: borrowed.own });
  borrowed = null;
  await look();
}
