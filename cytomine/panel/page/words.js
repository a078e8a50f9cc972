// Numbers and counts in sentences.

export const whole = (count) => count.toLocaleString("en-US");
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
export const figure = (value, digits = 5) => String(Number(value.toPrecision(digits))).replace(/^-/, "−");
export const perCent = (share) => `${figure(100 * share, 3)}%`;

function listing(names, most) {
  const rest = names.length > most ? ` and ${whole(names.length - most)} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

export function placeOf(run) {
  const titles = run.networks.map((network) => network.title);
  return listing(titles, 3) || "a network that is closed";
}
