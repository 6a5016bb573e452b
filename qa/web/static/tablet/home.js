// The first page: today's inspections, what may be started, and the other open ones.

import { badge, fill, h, said, t } from "./dom.js";
import { draftOf, linkTo, unsent, verdictOf } from "./standing.js";
import { entriesOf, mine, sheetOf, state } from "./state.js";
import { refresh } from "./sync.js";

const MANY = 12;

export function todayIn(project) {
  const parts = new Intl.DateTimeFormat("en", { timeZone: project.time_zone, year: "numeric", month: "2-digit", day: "2-digit" })
    .formatToParts(Date.now() + (state.account.behind_ms ?? 0));
  return ["year", "month", "day"].map((type) => parts.find((part) => part.type === type).value).join("-");
}

export function homePage() {
  const search = h("input", { type: "search", oninput: update }), lists = h("div");
  const searchBox = h("label.field.find", h("span", t("Find", "查找")), search);
  refresh();

  const matches = (each) => search.value.toLowerCase().split(/\s+/)
    .every((word) => `${said(each.title)} ${said(each.subject)} ${each.reference ?? ""}`.toLowerCase().includes(word));
  const row = (href, each, detail, end) => h("li", h("a", { href }, h("span", h("strong", said(each.title)), h("small", [said(each.subject), detail].filter(Boolean).join(" · "))), end));
  const section = (title, rows) => rows.length > 0 && h("section", h("h2", title), h("ul.rows", rows));

  function sheetRow(sheet) {
    const { tone, label } = verdictOf(sheet), onlyHere = unsent(entriesOf(sheet)).length;
    return row(linkTo(sheet), sheet, sheet.reference, h("span.ends",
      draftOf(sheet) && !sheet.is_frozen && h("span.where.local", t("One not saved", "1 条未保存")),
      onlyHere > 0 && h("span.where.local", t(`${onlyHere} only here`, `仅在本机 ${onlyHere}`)), badge(tone, label)));
  }

  function projectLists(project, isOneOfSeveral) {
    const today = todayIn(project), starts = mine().filter((entry) => entry.type === "start" && !entry.is_set_aside && entry.project_id === project.id);
    const servers = [...state.sheets.values()].filter((sheet) => sheet.project_id === project.id)
      .sort((one, other) => (one.verdict === "pass") - (other.verdict === "pass") || other.id - one.id);
    const sheets = [...new Set([...starts.map(sheetOf).filter((sheet) => !sheet.id), ...servers])].filter(matches);
    const isTodays = (sheet) => unsent(entriesOf(sheet)).length > 0 || (sheet.day === today && !sheet.is_frozen);
    const planned = project.planned.filter((each) => matches(each) && starts.filter((start) => start.plan_key === each.key).length < each.still_due);
    const isDue = (each) => each.due_on && each.due_on <= today;
    const plannedRow = (each) => row(`#/p/${project.id}/${each.key}`, each,
      each.due_on && each.due_on !== today && (isDue(each) ? t(`due since ${each.due_on}`, `${each.due_on} 起到期`) : t(`due on ${each.due_on}`, `${each.due_on} 到期`)),
      h("span.button", t("Start", "开始")));
    const sections = [
      section(t("Today", "今天"), [...sheets.filter(isTodays).map(sheetRow), ...planned.filter(isDue).map(plannedRow)]),
      section(t("Other open inspections", "其他进行中的检验"), sheets.filter((sheet) => !isTodays(sheet) && !sheet.is_frozen).map(sheetRow)),
      section(t("Planned", "计划中的检验"), planned.filter((each) => !isDue(each)).map(plannedRow)),
    ];
    return [h(isOneOfSeveral ? "h2.project" : "p.quiet.project", project.name), sections.some(Boolean) ? sections : h("p.empty", t("Nothing is open or planned.", "没有进行中或计划中的检验。"))];
  }

  function update() {
    const projects = state.account.work?.projects;
    searchBox.hidden = !projects || state.sheets.size + projects.flatMap((each) => each.planned).length <= MANY;
    const empty = !projects ? (["connecting", "online"].includes(state.link) ? t("Loading…", "正在载入…") : t("Connect once, to load your inspections.", "请先联网一次，载入检验任务。"))
      : !projects.length && t("You have no role that records in any project. Ask its manager for one.", "您在各工程中都没有录入权限，请联系项目管理员。");
    fill(lists, empty ? h("p.empty", empty) : projects.map((project) => projectLists(project, projects.length > 1)));
  }

  const setUp = h("div.actions", h("a.button.plain", { href: "setup" }, t("Set another tablet up", "设置其他平板")));
  return { element: h("div", h("div.heading", h("h1", t("On site", "现场录入")), searchBox), lists, setUp), update };
}
