// One control for any field that the server declares. Each has get, set, focus and show.

import { asset, button, fill, h, said, sign, t } from "./dom.js";
import { bandText, isTicked } from "./values.js";

const MOST_BUTTONS = 8;
let made = 0;

function typedControl(field, id, note) {
  const isNumber = field.widget === "number";
  const input = h("input", {
    id, name: field.name, type: field.widget === "date" ? "date" : "text", inputmode: isNumber && "decimal", enterkeyhint: "go",
    autocomplete: "off", maxlength: field.longest, placeholder: field.default, "aria-describedby": note.id,
  });
  // Some numeric keypads have no minus.
  const negate = () => {
    input.value = /^[-－−]/.test(input.value) ? input.value.slice(1) : `-${input.value}`;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    input.focus();
  };
  const minus = isNumber && field.plausible[0] < 0 && button("", "±", negate, { "aria-label": t("Change the sign", "切换正负号"), tabindex: "-1" });
  return {
    element: h(`div.control.${field.widget}`, h("label", { for: id }, said(field.label)), h("div.box", minus, input, field.unit && h("span.unit", field.unit)), note),
    input,
    get: () => input.value.trim(),
    set: (value) => { input.value = value; },
    focus: () => { input.focus(); input.select(); },
  };
}

function listControl(field, id, note) {
  const input = h("select", { id, name: field.name }, h("option", { value: "" }), field.options.map((each) => h("option", { value: each.value }, said(each.label))));
  return {
    element: h("div.control.text", h("label", { for: id }, said(field.label)), h("div.box", input), note),
    input, get: () => input.value, set: (value) => { input.value = value; }, focus: () => input.focus(),
  };
}

/** Buttons, not radios: an arrow key or a gauge's keystrokes must never choose a failure mode. */
function buttonsControl(field, id, note) {
  const options = field.options ?? [], isPictured = field.guide?.pictured;
  let chosen = "";
  const set = (value) => {
    chosen = options.some((each) => each.value === value) ? value : "";
    buttons.forEach((each, index) => each.setAttribute("aria-pressed", options[index].value === chosen));
  };
  const buttons = options.map(({ value, label }) => h("button.option", {
    type: "button",
    onclick: () => {
      set(value === chosen && !field.required ? "" : value);
      element.dispatchEvent(new Event("input", { bubbles: true }));
      element.dispatchEvent(new Event("siteqa:chosen", { bubbles: true }));
    },
  }, isPictured && h("img", { src: asset(`${field.name}-${value}.svg`), alt: "", width: 96, height: 80 }), said(label)));
  const element = h(`div.control.choice.${isPictured ? "pictured" : options.length > 3 ? "many" : ""}`, { role: "group", "aria-labelledby": id, tabindex: "-1" },
    h("span.label", { id }, said(field.label), field.unit && ` (${field.unit})`), h("div.options", buttons), note);
  return { element, get: () => chosen, set, focus: () => element.focus() };
}

function tickControl(field, id, note) {
  const input = h("input", { type: "checkbox", name: field.name });
  return {
    element: h("div.control.flag", h("label.chip", input, said(field.label)), note),
    input, get: () => (input.checked ? "yes" : ""), set: (value) => { input.checked = isTicked(value); }, focus: () => input.focus(),
  };
}

export function controlFor(field) {
  const id = `field-${(made += 1)}`, note = h("p.aside", { id: `${id}-note`, "aria-live": "polite" });
  const make = field.widget === "flag" ? tickControl : field.widget !== "choice" ? typedControl
    : field.options?.length > MOST_BUTTONS ? listControl : buttonsControl;
  const control = make(field, id, note);
  /** A fault keeps it from being saved; a warning does not. */
  function show({ band, fault, warning, prompt, isHidden }) {
    control.element.hidden = isHidden;
    control.element.classList.toggle("fail", Boolean(fault || warning));
    control.element.classList.toggle("awaited", Boolean(prompt));
    control.input?.setAttribute("aria-invalid", Boolean(fault));
    fill(note,
      band && h("span.band", t("Accepted ", "允许范围 "), h("b", bandText(band, field.unit))),
      field.hint && (!band || /[;；]/.test(said(field.hint))) && h("span", said(field.hint)), // it may list further limits
      (fault || warning) && h("strong", sign(fault ? "retest" : "fail"), fault || warning), prompt && !fault && h("strong", prompt));
  }
  return { ...control, field, show };
}
