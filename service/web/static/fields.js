// Labelled controls, and reading what was typed into them.

import { fill, h } from "./dom.js";

let made = 0;

/** Gives the `element` to place, its `input`, and readers that name the field in their errors. */
export function field(label, input, hint = "") {
  input.id = `field-${++made}`;
  input.setAttribute("aria-describedby", `${input.id}-hint`);
  const about = h("p.hint", { id: `${input.id}-hint` }, hint);
  return {
    element: h("div.field", h("label", { for: input.id }, label), input, about),
    input,
    about,
    text: () => input.value.trim(),
    number: () => numberIn(input.value, label),
    numbers: () => input.value.trim().split(/,? +/).map((part) => numberIn(part, label)),
  };
}

export const textInput = (value = "", attributes = {}) =>
  h("input", { type: "text", value, autocomplete: "off", spellcheck: "false", ...attributes });

export const textField = (label, value, hint, attributes) => field(label, textInput(value, attributes), hint);
export const numberField = (label, value, hint) => textField(label, value, hint, { inputmode: "decimal" });

/** Choices are values, or [value, label] pairs. */
export const selectField = (label, choices, hint) => field(label, offer(h("select"), choices), hint);

/** Replaces a select's choices, keeping the chosen one if it is still there. */
export function offer(select, choices, chosen = select.value) {
  const pairs = choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));
  return fill(select, pairs.map(([value, label]) => h("option", { value, selected: value === chosen }, label)));
}

export function checkbox(label, checked = false) {
  const input = h("input", { type: "checkbox", checked });
  return { element: h("label.check", input, label), input };
}

export const button = (label, onclick, style = "") => h(`button${style}`, { type: "button", onclick }, label);
export const submit = (label) => h("button.primary", label);
export const fieldRow = (...fields) => h("div.fields", fields.map((each) => each.element));

export function form(action, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    action();
  };
  return h("form.card.stack", { onsubmit }, children.flat().map((child) => child?.element ?? child));
}

/** Browsers' own number inputs drop a comma or a stray letter in silence, so numbers are typed as text. */
export function numberIn(text, label) {
  const typed = text.trim();
  if (/^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(typed)) return Number(typed);
  throw new Error(typed ? `${label} needs a number such as 0.25 or 100, not “${typed}”.` : `${label} needs a number.`);
}
