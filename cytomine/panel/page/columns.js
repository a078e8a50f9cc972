// The columns of the network that a form is about, read again when they may have changed.

import { ask } from "./server.js";

const NONE = { node: [], edge: [], confidence: null };

/** Gives a function to call with the network and its stamp. It resolves once `show` has had their columns. */
export function columnReader(show) {
  let wanted, reading;
  let freshUntil = 0;

  async function read(network, key) {
    const started = Date.now();
    freshUntil = Infinity;
    const columns = network === undefined ? NONE : await ask("columns", { network }).catch(() => null);
    if (key !== wanted) return;
    // Cells can change unseen, so a look is due again; less often where it takes Cytoscape long.
    freshUntil = Date.now() + Math.max(5000, 30 * (Date.now() - started));
    if (columns) show(columns);
    else wanted = null;
  }

  return (network, stamp, { ifOld = false } = {}) => {
    const key = `${network} ${stamp}`;
    if (key !== wanted || (ifOld && Date.now() > freshUntil)) {
      wanted = key;
      reading = read(network, key);
    }
    return reading;
  };
}
