// Tensioning: the ropes in their slots, numbered from the left, the side that is next, and the shim to try.

import { h, said, sign, t } from "./dom.js";
import { identity, isBlank, isTicked, numberOf, warningsOf } from "./values.js";

const MOST_DRAWN = 120;
const slotOf = (name) => Number(/(\d{1,6})\D*$/.exec(identity(name))?.[1]);
const sideOfSlot = (slot, count) => (2 * slot === count + 1 ? "centre" : 2 * slot <= count ? "left" : "right");

/** By name, in the order first tensioned, each with its side and its last reading. */
function tensioned(field, readings) {
  const ropes = new Map();
  for (const values of readings.filter((each) => !isBlank(each[field.name]))) {
    const name = String(values[field.name]), rope = ropes.get(identity(name)) ?? { name, slot: slotOf(name) };
    rope.side ||= values[field.guide.layout.side_column];
    rope.hasSlipped = isTicked(values.slipped) || (rope.hasSlipped && !isTicked(values.replaced));
    ropes.set(identity(name), Object.assign(rope, { values }));
  }
  return [...ropes.values()];
}

const lead = (ropes) => ropes.reduce((sum, rope) => sum + (rope.side === "left") - (rope.side === "right"), 0);
const nameOf = (slot, ropes) => ropes.find((rope) => rope.slot === slot)?.name ?? ropes.at(-1)?.name.replace(/\d+(?=\D*$)/, slot) ?? String(slot);

/** A rope that was read before keeps its side. */
export function sideOf(field, readings, name) {
  const { count, side_column } = field.guide.layout, slot = slotOf(name);
  const known = tensioned(field, readings).find((rope) => identity(rope.name) === identity(name));
  return { [side_column]: known?.side ?? (slot >= 1 && slot <= count ? sideOfSlot(slot, count) : "") };
}

/** On the side that is behind, and nearest the mirror of the last, so it follows work from the middle or the edges. */
export function nextRope(field, readings) {
  const { count } = field.guide.layout, ropes = tensioned(field, readings), done = new Set(ropes.map((rope) => rope.slot));
  const free = Array.from({ length: count }, (_, index) => index + 1).filter((slot) => !done.has(slot));
  if (!free.length || ropes.some((rope) => Number.isNaN(rope.slot))) return { [field.name]: "" };
  const behind = lead(ropes) > 0 ? "right" : "left", mirror = count + 1 - (ropes.at(-1)?.slot ?? count);
  const onSide = free.filter((slot) => sideOfSlot(slot, count) === behind);
  const slot = (onSide.length ? onSide : free).reduce((best, each) => (Math.abs(each - mirror) < Math.abs(best - mirror) ? each : best));
  return { [field.name]: nameOf(slot, ropes), ...sideOf(field, readings, nameOf(slot, ropes)) };
}

/** Only the inspector knows whether the next pull is this one again, after a shim, or the next rope. */
export function ropeToReadAgain(fields, readings) {
  const field = fields.find((each) => each.guide?.layout), last = readings.at(-1);
  return field && last && warningsOf(fields, last).length ? String(last[field.name]) : null;
}

/** Of the server's remedies, the one in whose bounds the reading lies most centrally. */
export function remedyFor(fields, values) {
  const remedies = fields.find((field) => field.guide?.layout)?.guide.layout.remedies ?? [];
  if (isTicked(values.slipped) || !warningsOf(fields, values).length) return "";
  const miss = ({ bounds }) => Math.max(...Object.entries(bounds).map(([name, [low, high]]) => {
    const value = numberOf(fields.find((field) => field.name === name), values[name]);
    return Math.abs(2 * value - low - high) / (high - low);
  }));
  return said(remedies.filter((each) => miss(each) <= 1 + 1e-9).sort((one, other) => miss(one) - miss(other))[0]?.text);
}

/** Said before the rope is pulled, since a breach of the order cannot be undone. */
export function leadWarning(field, readings, values) {
  const { most_lead, side_column } = field.guide.layout;
  const before = lead(tensioned(field, readings)), after = lead(tensioned(field, [...readings, values]));
  return Math.abs(after) > most_lead && Math.abs(after) > Math.abs(before) && values[side_column]
    ? t(`This side would lead by more than ${most_lead} ropes. Tension the other side first.`, `该侧将多出 ${most_lead} 根以上，请先张拉另一侧。`) : "";
}

export const wasRead = (field, readings, name) => tensioned(field, readings).some((rope) => identity(rope.name) === identity(name ?? ""));

export function layoutOf(field, fields, readings, values, pick) {
  const { count, side_column } = field.guide.layout, ropes = tensioned(field, readings), current = slotOf(values[field.name] ?? "");
  const done = (side) => ropes.filter((rope) => rope.side === side).length;
  const first = Math.max(1, Math.min((current || 1) - MOST_DRAWN / 2, count - MOST_DRAWN + 1));
  const slots = Array.from({ length: Math.min(count, MOST_DRAWN) }, (_, index) => first + index);
  const hasBands = fields.some((each) => each.guide?.low != null);
  const draw = (slot) => {
    const rope = ropes.find((each) => each.slot === slot), name = nameOf(slot, ropes);
    const isOut = rope && (rope.hasSlipped || warningsOf(fields, rope.values).length > 0);
    const tone = isOut ? "fail" : rope && (hasBands ? "pass" : "incomplete");
    const status = isOut ? t("out of tolerance", "不符合") : rope ? t("tensioned", "已张拉") : t("not yet", "未张拉");
    const attributes = { type: "button", "aria-label": t(`Rope ${name}, ${status}`, `${name} 号绳，${status}`), "aria-current": slot === current && "true" };
    return h(`button.rope.${tone ?? ""}`, { ...attributes, onclick: () => pick(name) }, h("i", tone && sign(tone)), name);
  };
  const half = (side, label) => {
    const own = slots.filter((slot) => sideOfSlot(slot, count) === side), isNext = values[side_column] === side;
    const caption = side === "centre" ? label : `${label} ${done(side)}/${Math.floor(count / 2)}`;
    return own.length > 0 && h(`div.half.${side}.${isNext ? "next" : ""}`, h("p", caption, isNext && side !== "centre" && h("b", t("next", "下一根"))), h("div", own.map(draw)));
  };
  return [half("left", t("Left", "左侧")), half("centre", t("Centre", "中")), half("right", t("Right", "右侧"))];
}
