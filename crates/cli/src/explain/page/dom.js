// Elements and numbers. Strings only ever become text nodes, so a name cannot become markup.

/** @template {Element} E @param {E} element @param {Attributes} attributes */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function html(tag, attributes = {}, ...children) {
  const element = set(document.createElement(tag), attributes);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export function svg(tag, attributes = {}, ...children) {
  const element = set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  element.append(...children);
  return element;
}

/** @template {HTMLElement} E @param {string} selector @param {new () => E} type */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

/** @param {number} count @param {string} one @param {string} many */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** An amount in a few characters. @param {string} amount */
export function brief(amount) {
  if (amount === "inf") return "∞";
  const number = Number(amount);
  if (amount.length <= 7 || !Number.isFinite(number)) return amount.slice(0, 8);
  const rounded = Number(number.toPrecision(3));
  return `≈${Math.abs(rounded) >= 1e5 || Math.abs(rounded) < 1e-3 ? rounded.toExponential() : rounded}`;
}
