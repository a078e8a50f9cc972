// The objective against the size, as a plot on which to pick k.

import { button, h, newId, quiet, svg } from "./dom.js";
import { figure } from "./words.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [280, 150, 46, 268, 20, 118];

export function curvePicker({ curve, shown_k: shownK, maximises }, pick) {
  const noun = maximises ? "Score" : "Cost";
  const isProven = (point) => point.status === "optimal";
  const told = (point) =>
    `${point.k}: ${noun.toLowerCase()} ${figure(point.objective, 4)}${isProven(point) ? "" : ", not proven"}`;
  const options = curve.map((point) =>
    h("option", { value: point.k, selected: point.k === shownK }, told(point)),
  );
  const sizes = h("select", { id: newId(), "data-key": "size" }, options);
  const plot = plotOf(curve, shownK, noun, isProven, told);

  const pointAtChoice = () => plot.pointAt(Number(sizes.value));
  sizes.addEventListener("change", pointAtChoice);
  plot.element.addEventListener("mousemove", (event) => plot.pointAt(plot.nearest(event)));
  plot.element.addEventListener("mouseleave", pointAtChoice);
  plot.element.addEventListener("click", (event) => pick(plot.nearest(event)));
  const doubt = curve.every(isProven) ? "" : " A hollow point has no proof; its line reaches to the bound.";
  return h(
    "div",
    { class: "field" },
    h("label", { for: sizes.id }, "Pick the size, k"),
    plot.element,
    h(
      "div",
      { class: "line" },
      sizes,
      button("Show", () => pick(Number(sizes.value)), { "data-key": "pick" }),
    ),
    quiet(`Click the plot. A good k is where the curve bends.${doubt}`),
  );
}

function plotOf(curve, shownK, noun, isProven, told) {
  const ks = curve.map((point) => point.k);
  const values = curve.flatMap((point) => [point.objective, point.bound ?? point.objective]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [first, last] = [Math.min(...ks), Math.max(...ks)];
  const x = (k) => LEFT + 8 + (RIGHT - LEFT - 8) * (first === last ? 0.5 : (k - first) / (last - first));
  const y = (value) => BOTTOM - 8 - (BOTTOM - TOP - 12) * (low === high ? 0.5 : (value - low) / (high - low));
  const centre = (k) => ({ cx: x(k), cy: y(curve.find((point) => point.k === k).objective) });
  const text = (content, atX, atY, anchor) =>
    svg("text", { x: atX, y: atY, "text-anchor": anchor }, String(content));
  const isClear = (k) => k === shownK || Math.abs(x(k) - x(shownK)) > 22;
  const pointer = svg("circle", { class: "ring pointed", r: 6.5, ...centre(shownK) });
  const readout = text("", RIGHT + 8, 12, "end");
  const element = svg(
    "svg",
    {
      class: "curve",
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `${noun} against k; k = ${shownK} is shown`,
    },
    svg("path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT + 8}` }),
    [text(noun, LEFT, 12, "middle"), text("k", (LEFT + RIGHT) / 2, HEIGHT - 3, "middle")],
    [...new Set([low, high])].map((value) => text(figure(value, 3), LEFT - 4, y(value) + 4, "end")),
    [...new Set([first, shownK, last])].filter(isClear).map((k) => text(k, x(k), BOTTOM + 14, "middle")),
    svg("polyline", {
      class: "trend",
      points: curve.map((point) => `${x(point.k)},${y(point.objective)}`).join(" "),
    }),
    curve.map((point) => [
      svg("path", {
        class: "bound",
        d: `M${x(point.k)} ${y(point.objective)}V${y(point.bound ?? point.objective)}`,
      }),
      svg("circle", {
        class: isProven(point) ? "point" : "point unproven",
        r: ks.length > 40 ? 2 : 3,
        ...centre(point.k),
      }),
    ]),
    [readout, pointer, svg("circle", { class: "ring", r: 6.5, ...centre(shownK) })],
  );
  return {
    element,
    pointAt(k) {
      for (const [name, value] of Object.entries(centre(k))) pointer.setAttribute(name, value);
      readout.textContent = k === shownK ? "" : `k = ${told(curve.find((point) => point.k === k))}`;
    },
    nearest(event) {
      const box = element.getBoundingClientRect();
      const at = ((event.clientX - box.left) * WIDTH) / box.width;
      return ks.reduce((best, k) => (Math.abs(x(k) - at) < Math.abs(x(best) - at) ? k : best));
    },
  };
}
