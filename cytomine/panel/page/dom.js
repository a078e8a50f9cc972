// Building the page. Text only ever becomes a text node, so no name from a network can become markup.

let idCount = 0;

export const byId = (id) => document.getElementById(id);
export const newId = () => `control-${++idCount}`;

/** An attribute named `on…` is a listener. Children may be nested lists, and false ones are left out. */
export function h(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(text, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, text);
}

export const quiet = (...children) => h("p", { class: "quiet" }, children);

export const focusTab = () => document.querySelector("[role=tab][aria-selected=true]").focus();

/** Replace the content. If that held the focus, it passes to the new element of its `data-key`, or the tab. */
export function fill(element, ...children) {
  const [focused, hadFocus] = [document.activeElement, element.contains(document.activeElement)];
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  if (!hadFocus) return;
  const heir = [...element.querySelectorAll("[data-key]")].find(
    (one) => one.dataset.key === focused.dataset.key,
  );
  if (heir) heir.focus();
  else focusTab();
}

/** A screen reader would announce an unchanged text again. */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, children);
  return element;
}
