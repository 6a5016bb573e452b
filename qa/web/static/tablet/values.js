// Reads what is typed as the server will, and holds it against the bands that the server sent. No rule lives here.

import { both, language, said, t } from "./dom.js";

const KEYBOARD = Object.fromEntries([..."０１２３４５６７８９．。＋－−"].map((char, index) => [char, "0123456789..+--"[index]]));
const NUMBER = /^([+-]?(?:\d{1,20}(?:\.\d{0,30})?|\.\d{1,30})(?:e[+-]?\d{1,2})?)\s*(.*)$/i;
const unitKey = (unit) => unit.normalize("NFKC").toLowerCase().replace(/[\s^]/g, "");
/** Twelve digits hide binary fuzz, so that 4.1 kN is on a limit of 4100 N and not under it. */
const exact = (number) => Number(number.toPrecision(12));

export const isBlank = (typed) => typed === undefined || typed === null || String(typed).trim() === "";
export const halfWidth = (typed) => Array.from(String(typed), (char) => KEYBOARD[char] ?? char).join("").trim();
export const isTicked = (typed) => typed === true || /^(true|1|yes|y|on|是|有|√)$/i.test(typed ?? "");
export const figure = (number) => String(Number(number.toPrecision(7))).replace("-", "−");
export const withUnit = (text, unit = "") => (["", "%", "℃"].includes(unit) ? text + unit : `${text}\u00a0${unit}`);

/** In the field's unit, or NaN. */
export function numberOf(field, typed) {
  const text = halfWidth(typed ?? ""), hasPrefix = field.prefix && text.toUpperCase().startsWith(field.prefix.toUpperCase());
  const [, digits, unit] = NUMBER.exec(hasPrefix ? text.slice(field.prefix.length).trim() : text) ?? [];
  const factor = unit ? Object.entries(field.factors).find(([each]) => unitKey(each) === unitKey(unit))?.[1] : 1;
  return exact(digits * factor);
}

export const isAsked = (field, values) => !field.guide?.asked_when || field.guide.asked_when[1].includes(values[field.guide.asked_when[0]]);

export function isExcused(field, values) {
  const [name, value] = field.excused_by ?? [];
  return value === true ? isTicked(values[name]) : Boolean(name) && values[name] === value;
}

export const isNeeded = (field, values) => (field.guide?.asked_when ? isAsked(field, values) : field.required && !field.default && !isExcused(field, values));

/** Why the server would refuse this value, if it would. */
export function faultOf(field, typed) {
  if (isBlank(typed) || field.widget !== "number") return "";
  const value = numberOf(field, typed), [low, high] = field.plausible;
  if (Number.isNaN(value)) {
    return /\d[,，]\d/.test(halfWidth(typed)) ? t("Write it without commas", "请勿使用逗号") : t(`“${typed}” is not a number`, `“${typed}”不是数字`);
  }
  if ((value < low || value > high) && !(value === 0 && field.zero_allowed)) {
    const span = withUnit(`${figure(low)}–${figure(high)}`, field.unit);
    return t(`“${typed}” is outside the plausible ${span}: check the figure and its unit`, `“${typed}”超出合理范围 ${span}，请核对数值和单位`);
  }
  return field.whole && !Number.isInteger(value) ? t("It must be a whole number", "应为整数") : "";
}

const holds = (field, values) => (field.guide?.only_when ?? []).every(([name, answers]) => answers.includes(values[name]));

export function bandOf(field, fields, values) {
  const { low = null, high = null, is_strict, times, unless = [] } = field.guide ?? {};
  if ((low === null && high === null) || !holds(field, values) || unless.some((name) => !isBlank(values[name]))) return null;
  const [name, usual] = times ?? [null, 1];
  const scale = isBlank(values[name]) ? usual : numberOf(fields.find((each) => each.name === name), values[name]);
  const scaled = (bound) => (bound === null ? null : exact(bound * scale));
  return Number.isNaN(scale) ? null : { low: scaled(low), high: scaled(high), is_strict };
}

export function bandText({ low, high, is_strict }, unit) {
  const span = low === null ? `${is_strict ? "<" : "≤"} ${figure(high)}`
    : high === null ? `${is_strict ? ">" : "≥"} ${figure(low)}`
    : `${figure(low)}${t(" to ", " ～ ")}${figure(high)}`;
  return withUnit(span, unit);
}

/** How it lies outside what is accepted, if it does. */
export function warningOf(field, fields, values) {
  const typed = values[field.name], accepted = (holds(field, values) && field.guide?.options) || [];
  if (field.widget === "flag") return accepted.length && isTicked(typed) && !accepted.includes("yes") ? t("Not accepted", "不符合要求") : "";
  if (isBlank(typed)) return "";
  if (field.widget === "choice") return accepted.length && !accepted.includes(typed) ? t("Not accepted", "不符合要求") : "";
  const band = bandOf(field, fields, values), value = band ? numberOf(field, typed) : NaN;
  const by = (bound) => withUnit(figure(Math.abs(exact(value - bound))), field.unit);
  if (band?.low != null && (band.is_strict ? value <= band.low : value < band.low)) return t(`${by(band.low)} too low`, `低于下限 ${by(band.low)}`);
  if (band?.high != null && (band.is_strict ? value >= band.high : value > band.high)) return t(`${by(band.high)} too high`, `超出上限 ${by(band.high)}`);
  return "";
}

export const warningsOf = (fields, values) => fields
  .map((field) => [field, warningOf(field, fields, values)])
  .filter(([, warning]) => warning)
  .map(([field, warning]) => `${said(field.label)}${t(": ", "：")}${warning}`);

/** A reading in one line. Where several things are measured, each is named. */
export function summaryOf(fields, values, shown = language()) {
  const isChecklist = fields.some((field) => field.measured);
  return fields.filter((field) => (field.widget === "flag" ? isTicked(values[field.name]) : !isBlank(values[field.name]))).map((field) => {
    const typed = values[field.name], label = field.label[shown], number = field.widget === "number" ? numberOf(field, typed) : NaN;
    if (field.widget === "flag") return label;
    if (field.widget === "text") return field.counts_up ? `#${typed}` : field.name === "group" ? `${label} ${typed}` : typed;
    const plain = /^-?(0|[1-9]\d*)\.\d+$/.test(halfWidth(typed)) ? halfWidth(typed) : figure(number); // 38.0 stays 38.0
    const value = Number.isNaN(number) ? field.options?.find((each) => each.value === typed)?.label[shown] ?? typed : withUnit(plain, field.unit);
    return isChecklist || field.secondary ? `${label} ${value}` : value;
  }).join(" · ");
}

export const summaryInBoth = (fields, values) => both((each) => summaryOf(fields, values, each));

/** What makes two labels name one rope or group. */
export const identity = (label) => String(label).normalize("NFKC").toLowerCase().replace(/[\s#号]+/g, "").replace(/(^|[^\d.])0+(?=\d)/g, "$1");
