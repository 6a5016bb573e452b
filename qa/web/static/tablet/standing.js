// Where a sheet or an entry stands, in words. The server's verdict is not shown as final while it lacks a reading.

import { badge, h, said, t } from "./dom.js";
import { entriesOf, isOnlyInMemory } from "./state.js";

export const linkTo = (sheet) => (sheet.id ? `#/i/${sheet.id}` : `#/s/${sheet.start_id}`);
export const unsent = (entries) => entries.filter((entry) => !entry.is_set_aside);

export function verdictOf(sheet) {
  const lacking = unsent(entriesOf(sheet)).filter((entry) => entry.type !== "photo");
  if (sheet.verdict === "fail") return { tone: "fail", label: said(sheet.verdict_label), reasons: sheet.reasons.map(said) };
  if (lacking.some((entry) => entry.refusal)) {
    return { tone: "retest", label: t("Refused", "有被拒记录"), reasons: [t("The server refused something here, so it has not judged all that was entered.", "有记录被服务器拒绝，尚未参与判定。")] };
  }
  if (lacking.length) {
    return { tone: "incomplete", label: t("Not judged yet", "待上传判定"), reasons: [t("The server gives the verdict once it has the readings.", "读数上传后，由服务器判定。")] };
  }
  if (sheet.hold && sheet.verdict === "pass") return { tone: "retest", label: t("Held", "仪器不符"), reasons: [said(sheet.hold)] };
  const leftOut = entriesOf(sheet).some((entry) => entry.type === "reading") && t("It leaves out the readings that were set aside.", "已搁置的读数未参与判定。");
  const reasons = [said(sheet.hold), ...(sheet.reasons ?? []).map(said), leftOut].filter(Boolean);
  return { tone: sheet.verdict ?? "incomplete", label: said(sheet.verdict_label) || t("Set aside", "已搁置"), reasons };
}

/** With no entry, the server has it. */
export function whereabouts(entry) {
  if (!entry) return h("span.where.sent", t("On the server", "已上传"));
  if (entry.is_set_aside) return h("span.where", t("Set aside", "已搁置"));
  if (entry.refusal) return badge("fail", t("Refused", "被拒绝"));
  return isOnlyInMemory(entry.id) ? badge("fail", t("Not stored", "未能存入本机")) : h("span.where.local", t("Only here", "仅在本机"));
}
