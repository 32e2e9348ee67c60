// Making elements. All text goes in as text nodes: nothing in this script ever parses markup.

const find = (selector, within = document) => within.querySelector(selector);

/** An element with attributes, listeners (on…) and children. */
function make(tag, attributes = {}, ...children) {
  const node = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4))
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children);
  return node;
}

const button = (text, onclick, label = false) =>
  make("button", { type: "button", onclick, "aria-label": label, title: label }, text);

/** Shows a text in an element, or hides the element if there is none. */
function say(node, text) {
  node.textContent = text ?? "";
  node.hidden = !text;
}

const fillList = (list, texts) => list.replaceChildren(...texts.map(text => make("li", {}, text)));

function fillSelect(select, values, chosen) {
  if (JSON.stringify([...select.options].map(option => option.value)) !== JSON.stringify(values))
    select.replaceChildren(...values.map(value => make("option", { value }, value)));
  select.value = values.includes(chosen) ? chosen : values[0];
}

/** Scrolls to a section that lies wholly below the window, so that the answer to a click is seen. */
function reveal(section) {
  if (section.getBoundingClientRect().top > innerHeight) section.scrollIntoView();
}

const rounded = (value, digits) => Number(value.toPrecision(digits));

/** A field for a number. One of type "number" would follow the locale, and round to its steps. */
const numberField = (label, attributes = {}) =>
  make("input", { class: "number", "aria-label": label, autocomplete: "off", ...attributes });

/** The number in a field. If there is none it is null, and the field is marked. */
function numberIn(field) {
  const text = field.value.trim().replaceAll("−", "-"), isNumber = text !== "" && Number.isFinite(Number(text));
  field.setAttribute("aria-invalid", !isNumber);
  field.title = isNumber ? "" : "Give a number, with a point for its decimals.";
  return isNumber ? Number(text) : null;
}

function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
