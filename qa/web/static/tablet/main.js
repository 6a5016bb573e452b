// The app's start, and its pages by address.

import { fill, h, onSite, t } from "./dom.js";
import { entryPage } from "./entry.js";
import { banners, header, loggedOutPage, status } from "./frame.js";
import { homePage } from "./home.js";
import { correctionPage, queuePage } from "./queue.js";
import { startPage } from "./start.js";
import { changed, hasUnwritten, load, state, subscribe } from "./state.js";
import { keepInSync } from "./sync.js";

const parts = { header: h("header.top"), status: h("nav.status"), banners: h("div", { role: "alert" }), page: h("div") };
const PAGES = {
  i: (id) => entryPage({ inspection_id: Number(id) }),
  s: (id) => entryPage({ start_id: id }),
  p: (projectId, key) => startPage(Number(projectId), key),
  fix: correctionPage,
  queue: queuePage,
};
let page, shownFor, isHome, isDrawDue = false;

function route() {
  const [, name, ...ids] = location.hash.split("/");
  const chosen = state.owner && Object.keys(PAGES).includes(name) && PAGES[name](...ids);
  [shownFor, isHome] = [state.owner, !chosen];
  page = chosen || (state.owner ? homePage() : loggedOutPage());
  document.querySelector("dialog[open]")?.close();
  document.documentElement.lang = t("en", "zh-CN");
  document.title = `${t("On site", "现场录入")} · SiteQA`;
  parts.status.setAttribute("aria-label", t("Sending", "上传状态"));
  parts.page.replaceChildren(page.element);
  scrollTo(0, 0);
  draw();
}

function draw() {
  if (shownFor !== state.owner) return route();
  fill(parts.header, header(isHome));
  fill(parts.status, status());
  fill(parts.banners, banners(isHome));
  page.update?.();
}

/** Many changes in one go are drawn once. */
function drawSoon() {
  if (isDrawDue) return;
  isDrawDue = true;
  queueMicrotask(() => { isDrawDue = false; draw(); });
}

async function keepForOffline() {
  const workers = navigator.serviceWorker, hadVersion = Boolean(workers.controller);
  // A running page has all its modules, so a new version never pulls one from under it.
  workers.addEventListener("controllerchange", () => changed({ isUpdated: hadVersion }));
  navigator.storage?.persist?.();
  try {
    const registration = await workers.register("worker.js", { scope: onSite("") });
    registration.installing?.addEventListener("statechange", ({ target }) => changed({ hasCachingFailed: target.state === "redundant" && !registration.active }));
    const lookForUpdate = () => registration.update().catch(() => {});
    addEventListener("online", lookForUpdate);
    document.addEventListener("visibilitychange", lookForUpdate);
    lookForUpdate();
  } catch {
    changed({ hasCachingFailed: !workers.controller });
  }
}

await load();
document.body.prepend(parts.header, parts.status, h("main", parts.banners, parts.page));
route();
subscribe(drawSoon);
addEventListener("hashchange", route);
addEventListener("siteqa:language", route);
addEventListener("keydown", (event) => page.onKey?.(event));
addEventListener("beforeunload", (event) => hasUnwritten() && event.preventDefault());
// What is only in this page's memory would go with the page, and an iPad does not ask first.
addEventListener("click", ({ target }) => {
  const link = target.closest("a[href]");
  if (link && hasUnwritten() && !link.getAttribute("href").startsWith("#")) link.target = "_blank";
});
keepInSync();
if (navigator.serviceWorker) keepForOffline();
