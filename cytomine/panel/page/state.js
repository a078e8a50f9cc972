// What the parts of the page share, and how they tell each other of a change.

export const state = {
  formats: {},
  largestFile: 0,
  networks: [],
  current: null,
  runs: [],
  isConnected: false,
  isCompiling: false,
  isRunning: false,
};

const listeners = {};

export function on(event, listener) {
  listeners[event] = [...(listeners[event] ?? []), listener];
}

export function emit(event, detail) {
  for (const listener of listeners[event] ?? []) listener(detail);
}

/** The run whose answer this network is, if cytomine made it. */
export const runBehind = (suid) => state.runs.find((run) => run.answer === suid);
