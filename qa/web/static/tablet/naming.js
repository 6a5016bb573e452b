// What need not be typed: the group and the like, and the name of the next point.

import { nextRope, ropeToReadAgain } from "./ropes.js";
import { identity, isBlank, isExcused } from "./values.js";

function nextLabel(used) {
  const [, before, digits, after] = /^(.*?)(\d{1,9})(\D*)$/.exec(used.at(-1) ?? "0") ?? [];
  const taken = new Set(used.map(identity));
  for (let step = 1; step <= used.length + 1; step += 1) {
    const label = digits ? before + String(Number(digits) + step).padStart(digits.length, "0") + after
      : /^[A-Y]$/i.test(used.at(-1)) ? String.fromCharCode(used.at(-1).charCodeAt(0) + step) : "";
    if (!taken.has(identity(label))) return label;
  }
  return "";
}

const namesIn = (readings, name) => readings.map((each) => each[name]).filter((each) => !isBlank(each)).map(String);

export function suggestion(fields, earlier) {
  const last = earlier.at(-1) ?? {}, values = {};
  for (const field of fields) if (field.carried && !isBlank(last[field.name])) values[field.name] = String(last[field.name]);
  const group = fields.find((field) => field.guide?.run_doubled_by);
  if (group) {
    const retestOf = group.guide.run_doubled_by;
    // A retest may go under the name of its original.
    const all = siblings(earlier, last), own = isBlank(last[retestOf]) ? all : all.filter((each) => !isBlank(each[retestOf]));
    const original = namesIn(all, retestOf).at(-1), specimens = own.filter((each) => !fields.some((field) => isExcused(field, each)));
    if (group.guide.run && (!earlier.length || specimens.length >= group.guide.run * (original ? 2 : 1))) {
      values[group.name] = nextLabel(namesIn(earlier, group.name));
    } else if (original) values[retestOf] = original;
  }
  return { ...values, ...nextName(fields, earlier, values) };
}

/** For each group that awaits its retest, what its points are filed under. Without that they would form a new group. */
export function retestsToBegin(fields, rows) {
  const group = fields.find((field) => field.guide?.run_doubled_by);
  if (!group) return [];
  const retestOf = group.guide.run_doubled_by, begun = new Set(namesIn(rows.map((row) => row.values), retestOf).map(identity));
  const weak = rows.filter((row) => row.mark === "bad" && isBlank(row.values[retestOf])).map((row) => row.values);
  return [...new Set(namesIn(weak, group.name))].filter((name) => !begun.has(identity(name)))
    .map((name) => ({ name, values: { [group.name]: name, [retestOf]: name } }));
}

const siblings = (earlier, values) => earlier.filter((each) => identity(each.group ?? "") === identity(values.group ?? ""));

/** Within the group that these values name. */
export function nextName(fields, earlier, values) {
  const counted = fields.find((field) => field.counts_up);
  if (counted?.guide?.layout) return ropeToReadAgain(fields, earlier) ? {} : nextRope(counted, earlier);
  return counted ? { [counted.name]: nextLabel(namesIn(siblings(earlier, values), counted.name)) } : {};
}
