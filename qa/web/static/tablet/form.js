// A form for gloves and gauges: Enter goes to the next thing to measure, and after the last one it saves.

import { controlFor } from "./controls.js";
import { h, said, t } from "./dom.js";
import { bandOf, faultOf, isAsked, isBlank, isNeeded, warningOf } from "./values.js";

/** Keys that follow each other faster than this come from a gauge. */
const GAUGE_MS = 35;
/** The second tap of a double tap would land on the next reading's form. */
const DOUBLE_TAP_MS = 600;
const isTextBox = (element) => element.matches("textarea, select, input:not([type=checkbox], [type=file])");

export function createForm(fields, { saveLabel, onSave, onInput = () => {}, onAwait = () => false, isReading = false }) {
  const controls = fields.map(controlFor), folded = controls.filter((each) => each.field.secondary);
  const numbers = controls.filter(({ field }) => field.widget === "number" && !field.secondary && !field.guide?.asked_when);
  if (isReading && numbers.length === 1) numbers[0].element.classList.add("alone");
  const faults = new Map();
  let awaited = null, savedAt = -Infinity, lastKey = { key: "", at: -Infinity };

  const more = folded.length > 0 && h("details",
    h("summary", t("More", "更多"), h("span.quiet", folded.slice(0, 3).map((each) => said(each.field.label)).join(t(", ", "、")), folded.length > 3 && "…")),
    h("div.controls", folded.map((each) => each.element)));
  const problem = h("p.problem", { role: "alert", hidden: true });
  const element = h("form.quick", { novalidate: true },
    h("div.controls", controls.filter((each) => !each.field.secondary).map((each) => each.element)), problem,
    h("div.finish", more, h("button.button.primary.save", { type: "button", onclick: save }, saveLabel)));

  function values() {
    const typed = Object.fromEntries(controls.map((each) => [each.field.name, each.get()]).filter(([, value]) => value));
    return Object.fromEntries(Object.entries(typed).filter(([name]) => isAsked(named(name).field, typed)));
  }
  const named = (name) => controls.find((each) => each.field.name === name);
  const holding = (target) => controls.find((each) => each.element.contains(target));
  const isMeasurement = ({ field }) => !field.carried && !field.counts_up && (field.widget === "number" || field.measured || field.required);

  function show() {
    const typed = values();
    for (const control of controls) {
      const { field } = control, prompt = control === awaited && field.widget === "choice" && t("Choose one", "请点选");
      control.show({ band: bandOf(field, fields, typed), fault: faults.get(control), warning: warningOf(field, fields, typed), prompt, isHidden: !isAsked(field, typed) });
    }
  }

  function goTo(control) {
    awaited = control;
    if (control.field.secondary) more.open = true;
    show();
    if (!onAwait(control.field)) control.focus();
  }

  function refuse(control, fault) {
    faults.set(control, fault);
    navigator.vibrate?.(200);
    goTo(control);
  }

  /** What Enter stops at. */
  const unfilled = () => controls.filter((each) => isBlank(each.get()) && isAsked(each.field, values())
    && (isNeeded(each.field, values()) || (isMeasurement(each) && !each.field.secondary && !each.field.required)));

  function advance(from) {
    if (from && faultOf(from.field, from.get())) return refuse(from, faultOf(from.field, from.get()));
    const next = unfilled().find((each) => controls.indexOf(each) > controls.indexOf(from)) ?? unfilled().find((each) => isNeeded(each.field, values()));
    if (next && isReading) goTo(next);
    else save();
  }

  function save() {
    const typed = values();
    for (const control of controls) {
      const fault = faultOf(control.field, typed[control.field.name]) || (isNeeded(control.field, typed) && isBlank(control.get()) && t("This is needed", "此项必填"));
      if (fault) return refuse(control, fault);
    }
    const isEmpty = fields.some((field) => field.measured) && !fields.some((field) => field.measured && typed[field.name]);
    say(isEmpty && t("Enter at least one measurement.", "至少需填写一项检验数据。"));
    if (isEmpty) return;
    savedAt = performance.now();
    onSave(typed);
  }

  function say(text) {
    problem.hidden = !text;
    problem.textContent = text || "";
  }

  function focus() {
    const first = unfilled().find((each) => each.field.widget === "number") ?? unfilled()[0];
    (unfilled().find((each) => each.field.widget === "text" && !each.field.guide?.layout && controls.indexOf(each) < controls.indexOf(first)) ?? first)?.focus();
  }

  function onKey(event) {
    const previous = lastKey, isFromGauge = event.timeStamp - previous.at < GAUGE_MS, control = holding(event.target);
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey || event.key === "Shift" || document.querySelector("dialog[open]")) return;
    lastKey = { key: event.key, at: event.timeStamp };
    const endsGaugeValue = event.key === "Tab" && !event.shiftKey && isFromGauge && control?.field.widget === "number" && previous.key.length === 1;
    if (endsGaugeValue || (event.key === "Enter" && control && !event.target.matches("button"))) {
      event.preventDefault();
      const isEcho = event.repeat || (isFromGauge && ["Enter", "Tab"].includes(previous.key)); // some end with CR and LF
      if (!isEcho && !(isBlank(control.get()) && isNeeded(control.field, values()) && isReading)) advance(control);
    } else if (isReading && event.key === "Enter" && isFromGauge) {
      event.preventDefault(); // or it would press whichever button was tapped last
    } else if (isReading && /^[\d.+-]$/.test(event.key) && !isTextBox(event.target)) {
      // A gauge types wherever the last tap left the focus.
      const empty = unfilled().find((each) => each.field.widget === "number");
      if (empty) empty.focus();
      else {
        say(t("The gauge sent a value before this reading was finished. Finish it, then send the value again.", "本条读数尚未完成，仪器发来的数值未录入。请先完成本条，再重新发送。"));
        navigator.vibrate?.(200);
      }
    }
  }

  // A keypad on a screen may submit without a key.
  element.addEventListener("submit", (event) => { event.preventDefault(); advance(holding(document.activeElement)); });
  element.append(h("button", { hidden: true }));
  element.addEventListener("input", (event) => {
    if (lastKey.key.length > 1) lastKey.key = ""; // text that came without keys: the next Enter is no echo
    savedAt = -Infinity;
    faults.delete(holding(event.target));
    onInput(holding(event.target).field);
    show();
  });
  element.addEventListener("click", (event) => {
    if (event.target.closest(".option, .save") && performance.now() - savedAt < DOUBLE_TAP_MS) {
      event.stopPropagation();
      focus();
    }
  }, { capture: true });
  element.addEventListener("siteqa:chosen", (event) => {
    const control = holding(event.target);
    if (!isReading || !control.get()) return;
    // Some keypads have no Enter, so a picture finishes a reading whose figures are typed.
    if (control === awaited || (control.field.guide?.pictured && numbers.every((each) => each.get()))) advance(control);
    else if (!control.field.measured) focus();
  });
  // The keypad stays up while Save is tapped.
  element.querySelector(".save").addEventListener("mousedown", (event) => event.preventDefault());

  return {
    element, values, focus, onKey, say,
    hasMeasurement: () => controls.some((each) => isMeasurement(each) && each.get()),
    /** After this field was filled in from outside the form. */
    resume(name) {
      faults.delete(named(name));
      if (awaited === named(name)) advance(awaited);
      else focus();
    },
    /** Sets these, and leaves the others. */
    patch(typed) {
      for (const [name, value] of Object.entries(typed)) named(name)?.set(value ?? "");
      if (folded.some((each) => each.get())) more.open = true;
      show();
    },
    reset(typed = {}) {
      awaited = null;
      faults.clear();
      say("");
      this.patch({ ...Object.fromEntries(fields.map((field) => [field.name, ""])), ...typed });
    },
  };
}
