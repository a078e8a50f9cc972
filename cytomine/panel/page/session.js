// Following Cytoscape: its current network, the selection, the runs, and whether it is there at all.

import { byId, write } from "./dom.js";
import { SERVER_GONE, ask } from "./server.js";
import { emit, state } from "./state.js";
import { counted, whole } from "./words.js";

const CYTOSCAPE_AWAY = "Cytoscape does not answer. The panel carries on as soon as it is back.";
const BETWEEN_LOOKS = 700;

let runsStamp = null;
let [begun, adopted] = [0, 0];

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export async function followSession() {
  for (;;) {
    await look();
    await pause(BETWEEN_LOOKS);
    if (state.isRunning) await pause(BETWEEN_LOOKS); // A short run has Cytoscape to itself.
  }
}

/** `hasNewRuns` after we have changed them. Replies can overtake each other, and then the later look counts. */
export async function look(hasNewRuns = false) {
  const own = ++begun;
  if (hasNewRuns) runsStamp = null;
  try {
    const seen = await ask("session");
    const isStale = seen.runs_stamp && seen.runs_stamp !== runsStamp;
    // A network may close while the runs are read. The next look then tries again.
    const listed = isStale ? await ask("runs").catch(() => null) : null;
    if (own < adopted) return;
    adopted = own;
    state.isCompiling = seen.is_compiling;
    if (seen.job) emit("job", seen.job);
    if (seen.is_away) disconnect(CYTOSCAPE_AWAY);
    else if (!seen.is_busy) adopt(seen, listed);
  } catch (error) {
    if (own >= adopted) disconnect(error.isServerGone ? SERVER_GONE : error.message);
  }
}

function adopt(seen, listed) {
  Object.assign(state, { networks: seen.networks, current: seen.current, isConnected: true });
  byId("connection").hidden = true;
  if (listed) {
    [state.runs, runsStamp] = [listed.runs, seen.runs_stamp];
    emit("runs");
  }
  const { current } = seen;
  const none = seen.networks.length
    ? "Click one in Cytoscape's Network panel."
    : "Open or import one in Cytoscape.";
  const size = current && `${counted(current.nodes, "node")}, ${counted(current.edges, "edge")}`;
  write(byId("network"), current ? current.title || "Untitled network" : "No network");
  byId("network").title = current?.title ?? "";
  write(byId("network-facts"), current ? `${size}; ${whole(current.selected)} selected` : none);
  emit("session");
}

function disconnect(message) {
  [state.isConnected, runsStamp] = [false, null];
  write(byId("connection"), message);
  byId("connection").hidden = false;
  write(byId("network-facts"), "Not connected");
  emit("session");
}
