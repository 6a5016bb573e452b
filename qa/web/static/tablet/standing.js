// Where a sheet or an entry stands, in words. The server's verdict is not shown as final while it lacks a reading.

import { badge, h, said, scratch, t } from "./dom.js";
import { draftKey, entriesOf, isFor, isOnlyInMemory, othersEntries, rowsOf } from "./state.js";

export const linkTo = (sheet) => (sheet.id ? `#/i/${sheet.id}` : `#/s/${sheet.start_id}`);
export const unsent = (entries) => entries.filter((entry) => !entry.is_set_aside);

export function draftOf(sheet) {
  const draft = scratch.get(draftKey(sheet));
  // One that was saved just before the page closed must not come back as a second reading.
  return draft && !rowsOf(sheet).some((row) => row.id === draft.id) ? draft : null;
}

export function verdictOf(sheet) {
  const own = entriesOf(sheet).filter((entry) => entry.type !== "photo");
  const waits = (why) => ({ tone: "incomplete", label: t("Not judged yet", "待上传判定"), reasons: [why] });
  if (sheet.verdict === "fail") return { tone: "fail", label: said(sheet.verdict_label), reasons: sheet.reasons.map(said) };
  if (own.some((entry) => entry.refusal && (entry.type !== "void" || !entry.is_set_aside))) {
    return { tone: "retest", label: t("Refused", "有被拒记录"), reasons: [t("The server refused something here, so it has not judged all that was entered.", "有记录被服务器拒绝，未参与判定。")] };
  }
  if (unsent(own).length || !sheet.verdict) return waits(t("The server judges once it has the readings.", "上传后由服务器判定。"));
  if (othersEntries().some(isFor(sheet))) return waits(t("Somebody else's entries for it are still on this tablet.", "本机还有他人为本检验录入的记录未上传。"));
  if (sheet.verdict === "pass" && draftOf(sheet)) return waits(t("A reading is typed, but not saved.", "有一条读数已输入，尚未保存。"));
  if (sheet.hold && sheet.verdict === "pass") return { tone: "retest", label: t("Held", "暂不采信"), reasons: [said(sheet.hold)] };
  return { tone: sheet.verdict, label: said(sheet.verdict_label), reasons: [sheet.hold, ...sheet.reasons].filter(Boolean).map(said) };
}

/** With no entry, the server has it. */
export function whereabouts(entry) {
  if (!entry) return h("span.where.sent", t("On the server", "已上传"));
  if (entry.is_set_aside) return h("span.where", t("Set aside", "已搁置"));
  if (entry.refusal) return badge("fail", t("Refused", "被拒绝"));
  return isOnlyInMemory(entry.id) ? badge("fail", t("Not stored", "未能存入本机")) : h("span.where.local", t("Only here", "仅在本机"));
}
