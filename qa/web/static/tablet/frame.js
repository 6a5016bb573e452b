// What every page shows: who is logged in, what is only on this tablet, and whatever stands in the way.

import { ask, asset, button, h, onSite, switchLanguage, t } from "./dom.js";
import { unsent } from "./standing.js";
import { countOnlyInMemory, hasUnwritten, leave, mine, othersEntries, state } from "./state.js";
import { syncWithin } from "./sync.js";

const loginLink = () => h("a.button.primary", { href: `${onSite("login")}?next=${encodeURIComponent(location.pathname)}` }, t("Log in", "登录"));

async function logOut() {
  const waiting = unsent(mine()).length;
  const cautions = [
    waiting > 0 && t(`${waiting} entries are not sent yet. They stay on this tablet, and go when you next log in here.`, `还有 ${waiting} 条记录未上传。它们会保留在本机，待您下次在本机登录后上传。`),
    countOnlyInMemory() > 0 && t("Storage is full, so some are lost if this page is closed.", "本机存储已满，关闭本页会丢失其中一部分。"),
    state.link !== "online" && t("Nobody can log in until there is a connection.", "恢复网络之前，任何人都无法登录。"),
  ].filter(Boolean);
  if (cautions.length && !(await ask({ title: t("Log out?", "退出登录？"), text: cautions.join(" "), yes: t("Log out", "确认退出") }))) return;
  await leave();
  syncWithin(0);
}

export function header(isHome) {
  const otherLanguage = () => { switchLanguage(); dispatchEvent(new Event("siteqa:language")); };
  return [
    isHome ? h("a.brand", { href: "#/", "aria-label": "SiteQA" }, h("img", { src: asset("../icon.svg"), alt: "", width: 28, height: 28 }), h("span", "SiteQA"))
      : h("a.brand", { href: "#/" }, h("span", { "aria-hidden": "true" }, "‹"), t("Inspections", "检验列表")),
    h("nav", { "aria-label": t("Account", "账户") },
      h("button", { lang: t("zh", "en"), onclick: otherLanguage }, t("中文", "English")),
      state.owner && [isHome && state.link === "online" && h("a", { href: onSite("") }, t("Projects", "工程")), h("span.who", state.account.name), h("button", { onclick: logOut }, t("Log out", "退出"))]),
  ];
}

export function status() {
  if (!state.owner) return [];
  const waiting = unsent(mine()), refused = waiting.filter((entry) => entry.refusal).length, photos = waiting.filter((entry) => entry.type === "photo").length;
  const setAside = mine().length - waiting.length;
  const link = {
    connecting: t("Connecting", "正在连接"), online: t("Online", "已连接"), offline: t("No connection", "离线"),
    login: t("Login needed", "需重新登录"), trouble: t("Server fault, retrying", "服务器出错，正在重试"),
  }[state.link];
  const counts = [waiting.length > photos && t(`${waiting.length - photos} entries`, `${waiting.length - photos} 条记录`), photos > 0 && t(`${photos} photos`, `${photos} 张照片`)];
  const text = waiting.length ? t("Only on this tablet: ", "仅在本机：") + counts.filter(Boolean).join(t(", ", "、")) : setAside ? t(`${setAside} set aside, and the rest sent`, `${setAside} 条已搁置，其余已上传`) : t("The server has everything", "已全部上传");
  return h(`a.${refused ? "fail" : waiting.length ? "retest" : "pass"}`, { href: "#/queue" },
    h(`span.link.${state.link}`, link), h("b", text, refused > 0 && t(` (${refused} refused)`, `（${refused} 条被拒绝）`)), h("span", { "aria-hidden": "true" }, "›"));
}

function clockBanner() {
  const minutes = Math.round(Math.abs(state.account.behind_ms) / 60_000), isSlow = state.account.behind_ms > 0;
  const [amount, en, zh] = minutes >= 2880 ? [minutes / 1440, "days", "天"] : minutes >= 120 ? [minutes / 60, "hours", "小时"] : [minutes, "minutes", "分钟"];
  return t(`This tablet's clock is ${Math.round(amount)} ${en} ${isSlow ? "slow" : "fast"}. Readings get the server's time, and the record says so. Please set the clock.`,
    `本机时钟${isSlow ? "慢" : "快"}了约 ${Math.round(amount)} ${zh}。读数时间将按服务器校正并记入记录，请尽快校准时钟。`);
}

function storageBanner() {
  const lost = countOnlyInMemory();
  return t("This tablet's storage is full, or closed to this app. ", "本机存储已满或不可用。") + (lost
    ? t(`${lost} entries are only in this open page: do not close or reload it. Connect to send them, or make room.`, `有 ${lost} 条记录只在当前页面中，请勿关闭或刷新；请尽快联网上传，或清理存储空间。`)
    : t("Make room before you work offline.", "请先清理存储空间，再离线作业。"));
}

export function banners(isHome) {
  const banner = (tone, id, text, action) => h(`div.banner.${tone}`, { id }, h("p", text), action);
  const others = Object.entries(othersEntries().reduce((counts, { owner_name }) => ({ ...counts, [owner_name]: (counts[owner_name] ?? 0) + 1 }), Object.create(null)));
  return [
    state.storage === "failed" && banner("fail", "storage", storageBanner()),
    state.storage === "low" && banner("retest", "storage", t("This tablet's storage is nearly full. Make room, or connect to send the photos.", "本机存储空间即将用完，请清理空间或联网上传照片。")),
    state.owner && state.link === "login" && banner("retest", "login", t("Your login has ended. You can go on: what you enter is sent once you log in again.", "登录已失效。可以继续录入，重新登录后自动上传。"), loginLink()),
    state.account.is_clock_wrong && banner("retest", "clock", clockBanner()),
    !isSecureContext && banner("retest", "plain-http", t("Without HTTPS, this app cannot be installed, or opened or reloaded offline. Entry and sending work while the page stays open.", "当前不是 HTTPS 连接：不能安装到主屏幕，离线时也不能打开或刷新。保持本页打开，仍可录入并自动上传。"),
      isHome && h("a.button", { href: "setup" }, t("Set up", "如何设置"))),
    isSecureContext && state.hasCachingFailed && banner("retest", "uncached", t("This app could not be stored for offline use. The tablet may not trust the server's certificate yet.", "未能为离线使用保存本应用，可能是本机尚未信任服务器证书。"), h("a.button", { href: "setup" }, t("Set up", "如何设置"))),
    state.isUpdated && !hasUnwritten() && banner("incomplete", "updated", t("A new version is ready. Nothing entered is lost by loading it.", "新版本已就绪，更新不会丢失任何记录。"), button("", t("Load it", "立即更新"), () => location.reload())),
    (isHome || !state.owner) && others.map(([name, count]) => banner("incomplete", false, t(`${name} has ${count} unsent entries on this tablet, which go when that account logs in here.`, `${name} 有 ${count} 条记录尚在本机，该账户在本机登录后自动上传。`))),
  ];
}

export const loggedOutPage = () => ({
  element: h("div", h("h1", t("On site", "现场录入")), h("section.card", h("p", t("Log in to enter readings. That needs a connection.", "请先登录再录入读数。登录需要网络。")), loginLink())),
});
