// The page of one inspection: its form, what was just saved, and its readings.

import { ask, badge, button, fill, h, onSite, said, scratch, sign, t } from "./dom.js";
import { createForm } from "./form.js";
import { nextName, retestsToBegin, suggestion } from "./naming.js";
import { queuedThumbnail, serverThumbnail, takePhoto } from "./photos.js";
import { layoutOf, leadWarning, nextRope, remedyFor, ropeToReadAgain, sideOf, wasRead } from "./ropes.js";
import { draftOf, verdictOf, whereabouts } from "./standing.js";
import { about, draftKey, enqueue, newId, rowsOf, sheetOf, standingRows, state } from "./state.js";
import { refresh, syncWithin } from "./sync.js";
import { summaryInBoth, summaryOf, warningsOf } from "./values.js";

const ROWS_AT_FIRST = 30;
/** Until then the first sync may still rename the next point. Later, a pull may be under way. */
const SETTLING_MS = 4000;

export function entryPage(target) {
  const head = h("div"), layout = h("div.layout"), advice = h("div", { role: "status" }), formPlace = h("div"), last = h("div", { role: "status" }), list = h("section");
  const caption = h("div.caption"), ropes = h("div.ropes", { tabindex: "-1" }, layout, advice), card = h("section.card.entry", { hidden: true }, caption, ropes, formPlace);
  const sheet = () => sheetOf(target), earlier = () => standingRows(sheet()).map((row) => row.values);
  const ropeField = () => sheet().columns.find((field) => field.guide?.layout);
  const openedAt = performance.now();
  let form, builtFor, suggestedFor, draftId = newId(), isTouched = false, savedId, rowsShown = ROWS_AT_FIRST;
  refresh(target.inspection_id);

  function build() {
    const draft = !form && draftOf(sheet()), kept = form?.values(), hadFocus = !form || form.element.contains(document.activeElement);
    builtFor = JSON.stringify(sheet().columns);
    form = createForm(sheet().columns, { saveLabel: t("Save", "保存"), onSave: save, onInput, onAwait, isReading: true });
    formPlace.replaceChildren(form.element);
    form.reset(draft ? draft.values : kept ?? suggestion(sheet().columns, earlier()));
    if (draft) {
      [draftId, isTouched] = [draft.id, true];
      form.say(t("This reading was typed earlier, and is not saved yet.", "这条读数是此前输入的，尚未保存。"));
    }
    if (hadFocus) requestAnimationFrame(() => form.element.contains(document.activeElement) || form.focus());
  }

  function onInput(field) {
    isTouched = true;
    if (field.name === "group") form.patch(nextName(sheet().columns, earlier(), form.values()));
    if (field.guide?.layout) form.patch(sideOf(field, earlier(), form.values()[field.name] ?? ""));
    scratch.set(draftKey(sheet()), form.hasMeasurement() ? { id: draftId, values: form.values() } : null);
    showGuidance();
  }

  /** The focus stays out of the rope's box, where a gauge's next value would become a name. */
  function onAwait(field) {
    if (field.guide?.layout) ropes.focus();
    return Boolean(field.guide?.layout);
  }

  function suggest() {
    isTouched = false;
    form.reset(suggestion(sheet().columns, earlier()));
    showGuidance();
  }

  function save(values) {
    const { columns } = sheet(), key = draftKey(sheet()), rows = rowsOf(sheet());
    const id = (savedId = rows.some((row) => row.id === draftId) ? newId() : draftId); // another tab may have saved this draft
    const content = { type: "reading", id, ...about(sheet()), values, summary: summaryInBoth(columns, values), after_id: rows.at(-1)?.id };
    const savedDraftId = draftId;
    draftId = newId();
    enqueue(content).written.then((isWritten) => isWritten && scratch.get(key)?.id === savedDraftId && scratch.set(key, null));
    suggest();
    form.focus();
    if (warningsOf(columns, values).length) navigator.vibrate?.([120, 60, 120]);
    syncWithin();
  }

  function pickRope(name) {
    form.patch({ [ropeField().name]: name });
    onInput(ropeField());
    form.resume(ropeField().name);
  }

  function beginRetest({ values }) {
    form.patch(values);
    onInput(sheet().columns.find((field) => field.guide?.run_doubled_by));
    form.focus();
  }

  function retestOffers(values) {
    const due = sheet().verdict === "retest" ? retestsToBegin(sheet().columns, standingRows(sheet())) : [];
    const isFilledIn = (retest) => Object.entries(retest.values).every(([name, value]) => values[name] === value);
    return due.filter((each) => !isFilledIn(each)).map((each) => h("div.banner.retest",
      h("p", t(`Group ${each.name} is to be retested`, `${each.name} 组需加倍复验`)), button("", t("Enter its retest", "录入复验"), () => beginRetest(each))));
  }

  function showGuidance() {
    const field = ropeField(), values = form.values(), { columns } = sheet(), readings = earlier();
    const name = field && values[field.name], again = field && !name && ropeToReadAgain(columns, readings), next = again && nextRope(field, readings)[field.name];
    const lead = field && leadWarning(field, readings, values), remedy = remedyFor(columns, values);
    fill(layout, field && layoutOf(field, columns, readings, values, pickRope));
    fill(advice, retestOffers(values), lead && h("p.problem", lead), remedy && h("p.notice.retest", h("b", remedy)),
      again && h("div.banner.fail", h("p", [t(`Rope ${again} is out`, `${again} 号绳不符合`), remedyFor(columns, readings.at(-1))].filter(Boolean).join(t(": ", "，"))),
        button("", t(`Read ${again} again`, `重测 ${again} 号`), () => pickRope(again)), next && button("", t(`Go on to ${next}`, `继续 ${next} 号`), () => pickRope(next))),
      name && wasRead(field, readings, name) && h("p.notice", t(`Rope ${name} has a reading. This one will replace it.`, `${name} 号绳已有读数，本次为重测，以本次为准。`)));
  }

  async function askToVoid(row) {
    const summary = summaryInBoth(sheet().columns, row.values);
    const reason = await ask({
      title: t("Void this reading?", "作废这条读数？"),
      text: said(summary) + t(". It stays on the record, marked. Where that would end a failure, a supervisor decides.", "。作废后仍保留在记录中；若会改变不合格结论，须经监理批准。"),
      box: { label: t("Reason", "原因") },
      yes: t("Void it", "确认作废"),
    });
    if (!reason) return;
    enqueue({ type: "void", ...about(sheet()), reading_id: row.id, reason, summary });
    if (!isTouched) suggest();
    syncWithin();
  }

  const photoButton = (row, label) => button("", t("Photo", "拍照"), () => takePhoto(sheet(), row.id, summaryInBoth(sheet().columns, row.values), form.focus), { "aria-label": label });

  function lastSaved(row) {
    const { columns } = sheet(), warnings = warningsOf(columns, row.values);
    return h(`div.last.${warnings.length ? "fail" : ""}`, { "data-id": row.id },
      h("div", h("p", t("Saved: ", "已记录："), h("b", summaryOf(columns, row.values))), warnings.map((each) => h("p.why", sign("fail"), each))),
      photoButton(row, t("Photo for the last reading", "为上一条读数拍照")));
  }

  function listed(row, number) {
    const { columns, is_frozen } = sheet(), warnings = row.entry ? warningsOf(columns, row.values) : [];
    const voided = { done: t("Void", "已作废"), asked: t("Its voiding awaits a supervisor", "作废申请待监理审批"), queued: t("Its voiding is not sent yet", "作废申请待上传") }[row.void];
    const remarks = [voided, said(row.entry?.refusal?.reason), said(row.remark), ...warnings].filter(Boolean);
    const isOpen = !is_frozen && !row.void && !row.entry?.refusal;
    return h(`li.${row.void === "done" ? "void" : row.mark === "bad" || warnings.length ? "fail" : ""}`, { "data-id": row.id }, h("div",
      h("span.number", number),
      h("span.what", h("strong", summaryOf(columns, row.values)), remarks.length > 0 && h("small", remarks.join(t("; ", "；"))),
        h("span.thumbs", row.photo_ids.map((id) => serverThumbnail(id, state.link === "online")), row.photos.map(queuedThumbnail))),
      whereabouts(row.entry),
      h("span.acts", row.entry?.refusal && h("a.button", { href: "#/queue" }, t("Deal with it", "处理")),
        isOpen && [photoButton(row, t(`Photo for reading ${number}`, `为第 ${number} 条拍照`)), button("plain", t("Void", "作废"), () => askToVoid(row), { "aria-label": t(`Void reading ${number}`, `作废第 ${number} 条`) })])));
  }

  function showMissing() {
    const isAwaited = target.inspection_id && ["connecting", "online"].includes(state.link) && !state.askedFor?.has(target.inspection_id);
    card.hidden = true;
    fill(head, h("h1", isAwaited ? t("Loading…", "正在载入…") : t("This inspection is not on this tablet", "本机没有这次检验")),
      !isAwaited && h("p.quiet", t("It needs a connection once, and a role that records. One with thousands of readings opens on its own page only.", "须联网载入一次，且您须有录入权限。读数多达数千条的检验只能在其详情页查看。")));
    [last, list].forEach((each) => fill(each));
  }

  function update() {
    const current = sheet();
    if (!current) return showMissing();
    const rows = rowsOf(current), onlyHere = rows.filter((row) => row.entry).length, { tone, label, reasons } = verdictOf(current);
    const saved = rows.find((row) => row.id === savedId && !row.void), named = rows.map((row) => row.id + row.void).join();
    card.hidden = Boolean(current.is_frozen);
    // The form never changes under the inspector's hand.
    if (!isTouched && builtFor !== JSON.stringify(current.columns)) build();
    if (!isTouched && suggestedFor !== named && performance.now() - openedAt < SETTLING_MS) suggest();
    suggestedFor = named;
    fill(head,
      h("div.heading", h("div", h("h1", said(current.title)), h("p.quiet", [said(current.subject), current.reference ?? t("Started on this tablet", "本机新建")].filter(Boolean).join(" · "))),
        current.id && state.link === "online" && h("a.button", { href: onSite(`inspections/${current.id}`) }, t("Details", "详情"))),
      h(`div.judged.${tone}`, { id: "verdict" }, badge(tone, label), h("span", reasons.join(t("; ", "；")))),
      current.is_frozen && h("p.notice", t("It has been signed or accepted, and takes no more readings.", "本检验已签署或已验收，不能再录入。")));
    // Above the form too, since the keypad covers what is below it.
    const isOut = saved && warningsOf(current.columns, saved.values).length > 0;
    fill(caption, h("h2", t(`Reading ${rows.length + 1}`, `第 ${rows.length + 1} 条`)),
      saved && h(`p.${isOut ? "why" : "quiet"}`, { "aria-hidden": "true" }, isOut && sign("fail"),
        h("span", t("Last: ", "上一条："), summaryOf(current.columns, saved.values))));
    showGuidance();
    fill(last, saved && lastSaved(saved));
    fill(list, rows.length > 0 && [
      h("div.heading", h("h2", t("Readings", "已录读数")), h("p.quiet", { id: "tally" }, t(`${rows.length - onlyHere} on the server · ${onlyHere} only here`, `服务器已有 ${rows.length - onlyHere} 条 · 仅在本机 ${onlyHere} 条`))),
      h("ul.rows.readings", rows.slice(-rowsShown).reverse().map((row, index) => listed(row, rows.length - index))),
      rows.length > rowsShown && h("div.actions", button("", t("Show all", "显示全部"), () => { rowsShown = Infinity; update(); }))]);
  }

  return { element: h("div", head, card, last, list), update, onKey: (event) => card.hidden || form.onKey(event) };
}
