// What is only on this tablet, and what can be done about a refusal. Nothing is ever deleted here.

import { ask, button, fill, h, language, said, t } from "./dom.js";
import { createForm } from "./form.js";
import { queuedThumbnail } from "./photos.js";
import { linkTo, whereabouts } from "./standing.js";
import { startContent, startFields } from "./start.js";
import { mine, put, sheetOf, state } from "./state.js";
import { syncWithin } from "./sync.js";
import { summaryInBoth } from "./values.js";

const typedAt = (entry) => new Date(entry.typed_at + (entry.behind_ms ?? 0)).toLocaleString(language(), { dateStyle: "short", timeStyle: "short" });
const heading = (entry) => [said(entry.title), said(entry.subject)].filter(Boolean).join(" · ");
const what = (entry) => ({ start: t("Start of the inspection", "新建检验"), photo: t("Photo: ", "照片："), void: t("Voiding: ", "作废：") }[entry.type] ?? "") + said(entry.summary);
/** With those that cannot be sent without it. */
const family = (entry) => mine().filter((each) => [each.id, each.start_id, each.reading_id].includes(entry.id));

function sendAgain(entry, changes = {}) {
  for (const each of family(entry)) put({ ...each, refusal: null, is_set_aside: false, ...(each.id === entry.id && changes) });
  syncWithin(0);
}

async function setAside(entry) {
  const text = t("It stays on this tablet, is not sent, and does not count in the verdict. You can send it again later.", "该记录仍保存在本机，但不再上传，也不参与判定。以后仍可重新上传。");
  if (await ask({ title: t("Set it aside?", "搁置这条记录？"), text, yes: t("Set it aside", "确认搁置") })) {
    family(entry).forEach((each) => put({ ...each, is_set_aside: true }));
  }
}

/** The last resort, where this tablet can never reach the server again. */
function saveAsFile() {
  const lines = mine().map((entry) => [typedAt(entry), heading(entry), what(entry), said(entry.refusal?.reason)].filter(Boolean).join(" | "));
  h("a", { href: URL.createObjectURL(new Blob([`\ufeff${lines.join("\r\n")}\r\n`], { type: "text/plain" })), download: "siteqa.txt" }).click();
}

function row(entry) {
  const sheet = sheetOf(entry), mayCorrect = entry.refusal?.status === "invalid" && sheet && ["reading", "start"].includes(entry.type);
  return h("li", { "data-id": entry.id }, h("div",
    h("span.what", h("strong", what(entry)), h("small", sheet ? h("a", { href: linkTo(sheet) }, heading(entry)) : heading(entry), " · ", typedAt(entry)),
      entry.refusal && h("span.why", said(entry.refusal.reason)), entry.type === "photo" && h("span.thumbs", queuedThumbnail(entry))),
    whereabouts(entry),
    entry.refusal && h("span.acts.wide",
      mayCorrect && h("a.button", { href: `#/fix/${entry.id}` }, t("Correct it", "更正")),
      button("", t("Send again", "重新上传"), () => sendAgain(state.queue.get(entry.id))),
      !entry.is_set_aside && button("plain", t("Set aside", "搁置"), () => setAside(entry)))));
}

export function queuePage() {
  const lists = h("div"), section = (title, entries, ...more) => entries.length > 0 && h("section", h("div.heading", h("h2", `${title} · ${entries.length}`), more), h("ul.rows.readings", entries.map(row)));

  function update() {
    const entries = mine(), active = entries.filter((entry) => !entry.is_set_aside), refused = active.filter((entry) => entry.refusal);
    const allAgain = () => mine().filter((entry) => entry.refusal && !entry.is_set_aside).forEach((entry) => sendAgain(entry));
    fill(lists,
      !active.length && h("p.empty", t("Nothing is waiting to be sent.", "没有待上传的记录。")),
      section(t("Refused by the server", "被服务器拒绝"), refused, refused.length > 1 && button("", t("Send all again", "全部重新上传"), allAgain)),
      section(t("Waiting to be sent", "等待上传"), active.filter((entry) => !entry.refusal), button("", t("Send now", "立即上传"), () => syncWithin(0))),
      section(t("Set aside", "已搁置"), entries.filter((entry) => entry.is_set_aside)),
      entries.length > 0 && h("div.actions", button("plain", t("Save a copy as text", "另存为文本文件"), saveAsFile)));
  }

  return { element: h("div", h("h1", t("Only on this tablet", "仅在本机的记录")), lists), update };
}

/** Only for what the server called invalid, and so has never stored. */
export function correctionPage(id) {
  const entry = mine().find((each) => each.id === id && each.refusal?.status === "invalid"), sheet = entry && sheetOf(entry);
  if (!sheet) return null;
  const isStart = entry.type === "start", fields = isStart ? startFields(entry.form) : sheet.columns;

  function correct(values) {
    if (isStart) {
      const { columns, ...content } = startContent(entry, values);
      sendAgain(entry, { ...content, sheet: { ...entry.sheet, columns } });
    } else sendAgain(entry, { values, summary: summaryInBoth(fields, values) });
    location.replace("#/queue");
  }

  const form = createForm(fields, { saveLabel: t("Save and send", "保存并上传"), onSave: correct });
  form.reset(isStart ? { ...entry.params, ...entry.details, instrument_id: String(entry.links.instrument_id ?? "") } : entry.values);
  return { element: h("div", h("h1", heading(entry)), h("p.problem", said(entry.refusal.reason)), h("section.card", form.element)), onKey: form.onKey };
}
