// Sends the queue and fetches the work, by itself. An entry leaves the queue only on the server's word that it has it.

import { followLanguage } from "./dom.js";
import { changed, checkStorage, currentOwner, keepAccount, keepWork, load, mine, photoOf, put, settle, sheetOf, state } from "./state.js";

const BATCH = 50;
const SOON_MS = 400, RETRY_MS = 2000, LONGEST_RETRY_MS = 10_000, IDLE_MS = 30_000, WORK_MS = 300_000, WORK_ON_RETURN_MS = 20_000;
const QUICK_MS = 20_000, SLOW_MS = 120_000;

/** Its message is the state of the link. */
class LinkError extends Error {}

let timer, dueAt = Infinity, isRunning = false, isWantedAgain = false, failures = 0, csrf;
let workAt = -Infinity;
const wantedIds = new Set();

async function call(path, { patience_ms = QUICK_MS, ...options } = {}) {
  const abort = new AbortController(), deadline = setTimeout(() => abort.abort(), patience_ms);
  try {
    const response = await fetch(path, { redirect: "manual", cache: "no-store", signal: abort.signal, ...options });
    if (response.type === "opaqueredirect") throw new LinkError("login");
    if (!response.ok) throw new LinkError("trouble");
    return await response.json();
  } catch (error) {
    throw error instanceof LinkError ? error : new LinkError("offline");
  } finally {
    clearTimeout(deadline);
  }
}

const post = (path, type, body, patience_ms) => call(path, { method: "POST", headers: { "Content-Type": type, "X-CSRFToken": csrf }, body, patience_ms });

async function greet() {
  const askedAt = Date.now(), { owner, now, ...session } = await call("session");
  const behind_ms = now - (askedAt + Date.now()) / 2;
  if (currentOwner() !== state.owner) await load();
  if (owner !== state.owner) throw new LinkError("login");
  csrf = session.csrf;
  if (!state.account.work) workAt = -Infinity;
  await keepAccount({ name: session.name, contact_at: now, behind_ms, is_clock_wrong: Math.abs(behind_ms) > session.clock_tolerance_ms });
  if (followLanguage(session.language)) dispatchEvent(new Event("siteqa:language"));
  changed({ link: "online" });
}

/** Not refused, and not waiting for the start or the reading that it belongs to. */
const isReady = (entry) => !entry.refusal && !entry.is_set_aside
  && (entry.type === "start" || !state.queue.has(entry.start_id)) && !state.queue.has(entry.reading_id);
const inspectionOf = (entry) => sheetOf(entry)?.id ?? entry.inspection_id ?? entry.start_id;

async function send(entries) {
  const [first] = entries, { owner, start_id } = first, inspection_id = sheetOf(first)?.id ?? first.inspection_id;
  let reply;
  if (first.type === "photo") {
    const path = `inspections/${inspection_id}/readings/${first.reading_id}/photos?owner=${owner}`;
    reply = await post(path, "application/octet-stream", await photoOf(first.id), SLOW_MS);
  } else {
    const bare = entries.map(({ sheet, form, title, subject, summary, ...entry }) => entry);
    reply = await post("sync", "application/json", JSON.stringify({ owner, sent_at: Date.now(), inspection_id, start_id, entries: bare }));
  }
  if (reply.outcomes?.length !== entries.length) throw new LinkError("trouble");
  failures = 0;
  const isTaken = (_, index) => ["stored", "repeated"].includes(reply.outcomes[index].status);
  // A photo goes by the server's id, which it must know even if the sheet is gone by then.
  const photos = reply.sheet ? mine().filter((entry) => entry.type === "photo" && !entry.inspection_id && entry.start_id === start_id) : [];
  await Promise.all([
    ...photos.filter((photo) => photo.id !== first.id).map((photo) => put({ ...photo, inspection_id: reply.sheet.id })),
    settle(owner, entries.filter(isTaken).map((entry) => entry.id), reply.sheet),
    ...entries.map((entry, index) => isTaken(entry, index) || !state.queue.has(entry.id) || put({ ...entry, refusal: reply.outcomes[index] })),
  ]);
  if (first.type === "start") workAt = -Infinity; // the plan has one line fewer to start
}

/** Readings go before photos. Where the server stumbles on one inspection or photo, the others still go. */
async function push() {
  const stuck = new Set(), keyOf = (entry) => (entry.type === "photo" ? entry.id : inspectionOf(entry));
  for (;;) {
    const ready = mine().filter((entry) => isReady(entry) && !stuck.has(keyOf(entry)));
    const first = ready.find((entry) => entry.type !== "photo") ?? ready[0];
    if (!first) return stuck.size === 0;
    try {
      await send(ready.filter((entry) => keyOf(entry) === keyOf(first)).slice(0, BATCH));
    } catch (error) {
      if (error instanceof LinkError && error.message !== "trouble") throw error;
      stuck.add(keyOf(first));
    }
  }
}

async function pull() {
  const ids = new Set([...wantedIds, ...mine().map((entry) => entry.inspection_id).filter(Boolean)]), before = workAt;
  workAt = performance.now();
  try {
    await keepWork(await call(`work?${[...ids].map((id) => `also=${id}`).join("&")}`, { patience_ms: SLOW_MS }));
    changed({ askedFor: ids });
  } catch (error) {
    workAt = before;
    throw error;
  }
}

async function run() {
  dueAt = Infinity;
  if (isRunning) return void (isWantedAgain = true);
  isRunning = true;
  try {
    await greet();
    const isAllSent = await push();
    if (performance.now() - workAt > WORK_MS) await pull();
    if (!isAllSent) throw new LinkError("trouble");
    failures = 0;
  } catch (error) {
    failures += 1;
    changed({ link: error instanceof LinkError ? error.message : "trouble" });
  }
  await checkStorage();
  isRunning = false;
  syncWithin(isWantedAgain ? SOON_MS : Math.min(failures * RETRY_MS, LONGEST_RETRY_MS) || IDLE_MS);
  isWantedAgain = false;
}

export function syncWithin(wait_ms = SOON_MS) {
  if (performance.now() + wait_ms >= dueAt) return;
  dueAt = performance.now() + wait_ms;
  clearTimeout(timer);
  timer = setTimeout(run, wait_ms);
}

/** With an inspection's id, that one is fetched even if it is no longer open. */
export function refresh(inspectionId) {
  const isNew = inspectionId && !wantedIds.has(inspectionId) && !state.sheets.has(inspectionId);
  if (inspectionId) wantedIds.add(inspectionId);
  if (isNew || performance.now() - workAt > WORK_ON_RETURN_MS) workAt = -Infinity;
  syncWithin(0);
}

export function keepInSync() {
  addEventListener("online", () => refresh());
  addEventListener("offline", () => changed({ link: "offline" }));
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  // Logging out happens on other pages too, and must clear this one.
  setInterval(() => currentOwner() !== state.owner && load().then(() => refresh()), 500);
  refresh();
}
