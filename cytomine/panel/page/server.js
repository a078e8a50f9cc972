// Requests to the panel's server. Their addresses are relative, so each carries the page's key.

export const SERVER_GONE =
  "The panel has been stopped. Run cytomine panel again to go on; your runs stay in Cytoscape.";

export async function ask(route, content = {}) {
  const body = JSON.stringify(content);
  let response;
  try {
    response = await fetch(route, { method: "POST", headers: { "Content-Type": "application/json" }, body });
  } catch {
    throw Object.assign(new Error(SERVER_GONE), { isServerGone: true });
  }
  await refuseIfFailed(response);
  return response.json();
}

export async function refuseIfFailed(response) {
  if (response.ok) return;
  if (response.status === 403) throw Object.assign(new Error(SERVER_GONE), { isServerGone: true });
  const reply = await response
    .json()
    .catch(() => ({ error: `The request was refused (${response.status}).` }));
  throw Object.assign(new Error(reply.error), { option: reply.option });
}

/** What tells a run from every other. */
export const keyOf = (run) => ({ name: run.name, time: run.time });
export const isSameRun = (one, other) => one?.name === other?.name && one?.time === other?.time;
