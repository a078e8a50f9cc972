"use strict";
// The page is complete without this. It reads users' text only as text, and never writes markup.

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const nodesOf = (row) => row.dataset.nodes.split(" ");

function makeSortable(table) {
  const collator = new Intl.Collator("en", { numeric: true });
  const headings = all("th", table);
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const keys = [...table.tBodies[0].rows].map((row) => {
        const { textContent: text, dataset } = row.cells[column];
        // Numbers, then words such as NA, then empty cells, whichever way it runs.
        return { row, text, number: Number(dataset.value), kind: dataset.value ? 0 : text ? 1 : 2 };
      });
      keys.sort((a, b) => a.kind - b.kind || sign * (a.kind ? collator.compare(a.text, b.text) : a.number - b.number));
      const body = table.tBodies[0];
      body.replaceChildren();
      keys.forEach(({ row }) => body.append(row));
    });
  });
}

// Zooming resizes the drawing inside a box that scrolls, so panning by touch and by keys is the browser's own.
function makeZoomable(view, svg) {
  let zoom = 1;
  let fitted = 0;
  const natural = svg.viewBox.baseVal.width;

  function fit() {
    zoom = 1;
    view.classList.remove("zoomed");
    view.style.width = view.style.height = "";
    // A small drawing is enlarged a little.
    svg.style.width = `${Math.max(natural, Math.min(1.3 * natural, 940))}px`;
  }

  function zoomBy(factor, x, y) {
    const frame = view.getBoundingClientRect();
    const before = svg.getBoundingClientRect();
    x ??= frame.left + frame.width / 2;
    y ??= (Math.max(frame.top, 0) + Math.min(frame.bottom, innerHeight)) / 2;
    if (zoom === 1) {
      fitted = before.width;
      view.style.width = `${frame.width}px`;
      view.style.height = `${Math.max(frame.height, 0.55 * innerHeight)}px`;
    }
    zoom = Math.min(zoom * factor, (4 * natural) / fitted);
    if (zoom < 1.01) return fit();
    view.classList.add("zoomed");
    svg.style.width = `${fitted * zoom}px`;
    const after = svg.getBoundingClientRect();
    const growth = after.width / before.width;
    view.scrollBy(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
  }

  byId("zoom-in").addEventListener("click", () => zoomBy(1.5));
  byId("zoom-out").addEventListener("click", () => zoomBy(1 / 1.5));
  byId("fit").addEventListener("click", fit);
  view.addEventListener("dblclick", (event) => zoomBy(1.5, event.clientX, event.clientY));
  view.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 100), event.clientX, event.clientY);
  }, { passive: false });
  view.addEventListener("mousemove", (event) => {
    if (event.buttons === 1 && event.target !== view) view.scrollBy(-event.movementX, -event.movementY);
  });
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) fit();
    width = innerWidth;
  });
  fit();
}

function linkToTables(view, svg) {
  const marks = new Map(all(".node", svg).map((mark) => [mark.dataset.node, mark]));
  const edges = all(".edge", svg);
  const nodeRows = new Map(all("#nodes tbody tr").map((row) => [row.dataset.nodes, row]));
  let chosenRow = null;

  // One node is shown with its partners, and several with the edges among them.
  function choose(ids, { row = null, news = "" } = {}) {
    const chosen = new Set(ids);
    const beside = new Set();
    for (const edge of edges) {
      const ends = edge.dataset.ends.split(" ");
      const isChosen = chosen.size === 1 ? ends.some((end) => chosen.has(end)) : ends.every((end) => chosen.has(end));
      edge.classList.toggle("chosen", isChosen);
      if (isChosen) ends.forEach((end) => beside.add(end));
    }
    marks.forEach((mark, id) => {
      mark.classList.toggle("chosen", chosen.has(id));
      mark.classList.toggle("beside", beside.has(id));
    });
    chosenRow?.classList.remove("chosen");
    nodeRows.forEach((nodeRow, id) => nodeRow.classList.toggle("chosen", chosen.has(id)));
    chosenRow = row;
    row?.classList.add("chosen");
    const drawn = ids.filter((id) => marks.has(id));
    svg.classList.toggle("has-choice", drawn.length > 0);
    const title = ids.length === 1 && drawn.length ? marks.get(drawn[0]).firstChild.textContent : "";
    const undrawn = drawn.length < ids.length ? `, ${ids.length - drawn.length} not drawn` : "";
    byId("found").textContent = news || title || (ids.length ? `${ids.length} found${undrawn}` : "");
    if (!row) centre(nodeRows.get(ids[0]), nodeRows.get(ids[0])?.closest(".scroller"));
    centre(marks.get(drawn[0]), view);
    return marks.get(drawn[0]);
  }

  function centre(element, box) {
    if (!element) return;
    const [inner, outer] = [element, box].map((one) => one.getBoundingClientRect());
    const isInside = inner.top > outer.top + 40 && inner.bottom < outer.bottom && inner.left >= outer.left && inner.right <= outer.right;
    const across = box === view ? inner.left + inner.right - outer.left - outer.right : 0;
    if (!isInside) box.scrollBy(across / 2, (inner.top + inner.bottom - outer.top - outer.bottom) / 2);
  }

  function chooseRow(row) {
    if (row === chosenRow) return choose([]);
    choose(nodesOf(row), { row })?.scrollIntoView({ block: "center", inline: "nearest" });
  }

  // A whole name comes before the names that merely hold it.
  function matches(word) {
    const names = (row) => [...row.cells].filter((cell) => !cell.dataset.value).map((cell) => cell.textContent.toLowerCase());
    const rows = [...nodeRows.values()];
    const exact = rows.filter((row) => names(row).includes(word));
    return (exact.length ? exact : rows.filter((row) => row.cells[0].textContent.toLowerCase().includes(word))).flatMap(nodesOf);
  }

  byId("find").addEventListener("input", ({ target }) => {
    const query = target.value.trim().toLowerCase();
    const whole = query ? matches(query) : [];
    const ids = [...new Set(whole.length ? whole : query.split(/[\s,;]+/).filter(Boolean).flatMap(matches))];
    choose(ids, { news: query && !ids.length ? "Not among the nodes listed" : "" })
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  let pressed = [];
  view.addEventListener("mousedown", (event) => { pressed = [event.clientX, event.clientY]; });
  view.addEventListener("click", (event) => {
    if (Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) > 4) return;
    const mark = event.target.closest(".node");
    choose(mark ? [mark.dataset.node] : []);
  });
  addEventListener("keydown", (event) => { if (event.key === "Escape") choose([]); });
  for (const box of all(".scroller").filter((one) => one.querySelector("[data-nodes]"))) {
    box.addEventListener("click", (event) => {
      const row = event.target.closest("tr[data-nodes]");
      if (row && getSelection().isCollapsed) chooseRow(row);
    });
    box.addEventListener("keydown", (event) => {
      const row = event.target.closest("tbody tr");
      const down = row ? row.nextElementSibling : box.querySelector("tbody tr");
      const next = { ArrowDown: down, ArrowUp: row?.previousElementSibling }[event.key];
      if (event.key === "Enter" && row?.dataset.nodes) chooseRow(row);
      if (!next) return;
      event.preventDefault();
      next.tabIndex = -1;
      next.focus();
    });
  }
}

function offerDownload(svg) {
  const untouched = svg.cloneNode(true);
  byId("save").addEventListener("click", () => {
    const text = new XMLSerializer().serializeToString(untouched);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
    link.download = "figure.svg";
    link.click();
  });
}

// Where the clipboard is barred, the text is left selected.
byId("copy").addEventListener("click", async ({ target }) => {
  getSelection().selectAllChildren(byId("methods"));
  try {
    await navigator.clipboard.writeText(byId("methods").innerText);
    target.textContent = "Copied";
  } catch {
    target.textContent = "Selected: now copy it";
  }
});

document.documentElement.classList.add("has-script");
all("table").forEach(makeSortable);
if (byId("view")) {
  const svg = byId("view").firstElementChild;
  offerDownload(svg);
  makeZoomable(byId("view"), svg);
  linkToTables(byId("view"), svg);
}
