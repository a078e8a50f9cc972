// The columns of the networks that a form is about, read again when they may have changed.

import { ask } from "./server.js";

const NONE = { node: [], edge: [], confidence: null };

/** Gives a function to call with the networks and a stamp. It resolves once `show` has had their columns. */
export function columnReader(show) {
  let wanted, reading;
  let freshUntil = 0;

  async function read(networks, key) {
    const started = Date.now();
    freshUntil = Infinity;
    const columns = !networks.length ? NONE : await ask("columns", { networks }).catch(() => null);
    if (key !== wanted) return;
    // Cells can change unseen, so a look is due again; less often where it takes Cytoscape long.
    freshUntil = Date.now() + Math.max(5000, 30 * (Date.now() - started));
    if (columns) show(columns);
    else wanted = null;
  }

  return (networks, stamp, { ifOld = false } = {}) => {
    const key = `${networks} ${stamp}`;
    if (key !== wanted || (ifOld && Date.now() > freshUntil)) {
      wanted = key;
      reading = read(networks, key);
    }
    return reading;
  };
}
