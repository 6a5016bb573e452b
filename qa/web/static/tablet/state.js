// What the tablet knows: whose it is now, the server's inspections ("sheets"), and the queue of what it has not got.

import { read, write } from "./store.js";
import { warningsOf } from "./values.js";

const OWNER_COOKIE = "siteqa_owner";
const LEFT_OFFLINE = "out";
/** Longer than any request may take. */
const CROSSING_MS = 150_000;
const NEARLY_FULL_BYTES = 20e6;

export const state = {
  owner: null,
  /** The owner's name, clock error and planned work. */
  account: {},
  sheets: new Map(),
  /** Everybody's. Only `mine` is ever shown or sent. */
  queue: new Map(),
  link: "connecting",
  storage: "fine",
  isUpdated: false,
  hasCachingFailed: false,
  /** The inspections that the last fetch asked for by id. */
  askedFor: null,
};
/** Entries that are not on the disk yet, each with its photo and whether writing it has failed. */
const unwritten = new Map();
/** On the server, but a full disk kept us from noting that. */
const settled = new Set();
const listeners = new Set();
const otherTabs = globalThis.BroadcastChannel ? new BroadcastChannel("siteqa") : {};
otherTabs.onmessage = () => load();

export const subscribe = (listener) => listeners.add(listener);
export function changed(news = {}) {
  Object.assign(state, news);
  listeners.forEach((listener) => listener());
}

/** `crypto.randomUUID` is missing over plain HTTP. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = 0x40 | (bytes[6] & 0x0f);
  bytes[8] = 0x80 | (bytes[8] & 0x3f);
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

const cookie = () => document.cookie.match(`(?:^|; )${OWNER_COOKIE}=([^;]+)`)?.[1];
export const currentOwner = () => (cookie() === LEFT_OFFLINE ? null : cookie() ?? null);
/** The server ends the login when it next sees this. */
export function leave() {
  document.cookie = `${OWNER_COOKIE}=${LEFT_OFFLINE}; path=/; max-age=${400 * 86400}; samesite=lax`;
  return load();
}

export async function load() {
  const owner = currentOwner();
  if (owner !== state.owner) changed({ owner, account: {}, sheets: new Map() });
  try {
    const [queue, sheets, account] = await read((stores) => [stores.queue.getAll(), stores.sheets.getAll(), stores.accounts.get(owner ?? "")]);
    const entries = [...queue, ...[...unwritten.values()].map((each) => each.entry)];
    state.queue = new Map(entries.filter((each) => !settled.has(each.id)).map((each) => [each.id, each]));
    if (owner === state.owner) state.account = { ...account, ...state.account };
    sheets.forEach((sheet) => noteSheet(sheet, Infinity));
  } catch {
    state.storage = "failed";
  }
  changed();
}

async function keep(work) {
  try {
    await write(work);
    otherTabs.postMessage?.("changed");
    return true;
  } catch {
    changed({ storage: "failed" });
    return false;
  }
}

export const mine = () => [...state.queue.values()]
  .filter((entry) => entry.owner === state.owner)
  .sort((one, other) => one.order - other.order || one.typed_at - other.typed_at);
export const othersEntries = () => [...state.queue.values()].filter((each) => each.owner !== state.owner && !each.is_set_aside);
export const isOnlyInMemory = (id) => unwritten.get(id)?.hasFailed ?? false;
export const hasUnwritten = () => unwritten.size > 0;
export const countOnlyInMemory = () => [...unwritten.keys()].filter(isOnlyInMemory).length;

/** It shows and can be sent at once, since a gauge does not wait for the disk. */
export function enqueue(content, photo) {
  const { name, contact_at, behind_ms } = state.account;
  const order = [...state.queue.values()].reduce((last, each) => Math.max(last, each.order), 0) + 1;
  const entry = { id: newId(), owner: state.owner, owner_name: name, order, typed_at: Date.now(), contact_at, behind_ms, ...content };
  return { entry, written: put(entry, photo) };
}

export async function put(entry, photo = unwritten.get(entry.id)?.photo) {
  const attempt = { entry, photo, hasFailed: isOnlyInMemory(entry.id) };
  state.queue.set(entry.id, entry);
  unwritten.set(entry.id, attempt);
  changed();
  const isWritten = await keep((stores) => {
    stores.queue.put(entry, entry.id);
    if (photo) stores.photos.put(photo, entry.id);
  });
  attempt.hasFailed = !isWritten;
  if (isWritten && unwritten.get(entry.id) === attempt) unwritten.delete(entry.id);
  changed();
  return isWritten;
}

/** Room may have been made since. */
export async function checkStorage() {
  for (const { entry, hasFailed } of [...unwritten.values()]) if (hasFailed && unwritten.has(entry.id)) await put(entry);
  if (countOnlyInMemory() || (state.storage === "failed" && !(await keepAccount({})))) return;
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.().catch(() => null)) ?? {};
  if (!countOnlyInMemory()) changed({ storage: quota - usage < NEARLY_FULL_BYTES ? "low" : "fine" });
}

export async function photoOf(id) {
  return unwritten.get(id)?.photo ?? (await read((stores) => [stores.photos.get(id)]))[0];
}

const sheetKey = (sheet) => [sheet.owner, sheet.id];

/**
 * Two tabs' replies can cross, and the older would hide a reading, which would then be typed twice.
 * One that seems older by more than `doubt_ms` comes from a server whose clock was set back.
 */
function noteSheet(sheet, doubt_ms) {
  const olderBy_ms = state.sheets.get(sheet.id)?.as_of - sheet.as_of;
  const isNews = sheet.owner === state.owner && !(olderBy_ms > 0 && olderBy_ms < doubt_ms);
  if (isNews) state.sheets.set(sheet.id, sheet);
  return isNews;
}

/** The entries leave the queue in the transaction that brings the sheet with them in it. */
export async function settle(owner, ids, servers) {
  const isHeld = (id) => state.sheets.get(servers.id)?.readings.some((reading) => reading.id === id);
  const sheet = servers && { ...servers, owner }, isNews = sheet && noteSheet(sheet, ids.every(isHeld) ? CROSSING_MS : 0);
  for (const id of ids) {
    settled.add(id);
    unwritten.delete(id);
    state.queue.delete(id);
  }
  changed();
  await keep((stores) => {
    for (const id of ids) [stores.queue, stores.photos].forEach((store) => store.delete(id));
    if (isNews) stores.sheets.put(sheet, sheetKey(sheet));
  });
}

export function keepAccount(news) {
  const owner = state.owner, account = Object.assign(state.account, news);
  return write((stores) => owner && stores.accounts.put(account, owner)).then(() => true, () => false);
}

/** It replaces all that the tablet had from the server, other people's too. Queues are not touched. */
export async function keepWork({ owner, sheets, ...work }) {
  if (owner !== state.owner) return;
  const listed = new Set(sheets.map((sheet) => sheet.id));
  for (const [id, sheet] of state.sheets) {
    if (!listed.has(id) && !entriesOf(sheet).length) state.sheets.delete(id);
  }
  sheets.forEach((sheet) => noteSheet({ ...sheet, owner }, CROSSING_MS));
  const account = Object.assign(state.account, { work }), kept = [...state.sheets.values()];
  changed();
  await keep((stores) => {
    stores.sheets.clear();
    stores.accounts.clear();
    kept.forEach((sheet) => stores.sheets.put(sheet, sheetKey(sheet)));
    stores.accounts.put(account, owner);
  });
}

/** By the server's id, or by the one that it was started under here. Until it is sent, its start stands for it. */
export function sheetOf({ inspection_id, start_id }) {
  const servers = state.sheets.get(inspection_id) ?? (start_id && [...state.sheets.values()].find((each) => each.start_id === start_id));
  const start = state.queue.get(start_id);
  return servers || (start?.owner === state.owner ? { ...start.sheet, start_id, readings: [] } : undefined);
}

export const isFor = (sheet) => (entry) => (sheet.id && entry.inspection_id === sheet.id) || (sheet.start_id && entry.start_id === sheet.start_id);
export const entriesOf = (sheet) => mine().filter(isFor(sheet));
/** Where the reading that is being typed is kept. */
export const draftKey = (sheet) => `siteqa.draft.${state.owner}.${sheet.start_id ?? sheet.id}`;

/** What an entry carries so that it can be sent, and shown even if its sheet is gone. */
export const about = (sheet) => ({ inspection_id: sheet.id, start_id: sheet.start_id, title: sheet.title, subject: sheet.subject });

/** The server's readings and then this tablet's, each with what is queued for it. */
export function rowsOf(sheet) {
  const entries = entriesOf(sheet), rows = new Map(sheet.readings.map((reading) => [reading.id, { ...reading, photos: [] }]));
  for (const entry of entries) {
    const row = rows.get(entry.reading_id);
    if (entry.type === "reading" && !rows.has(entry.id)) rows.set(entry.id, { id: entry.id, values: entry.values, photo_ids: [], photos: [], entry });
    else if (entry.type === "photo") row?.photos.push(entry);
    else if (entry.type === "void" && row && !entry.refusal) row.void ??= "queued";
  }
  return [...rows.values()];
}

/** Those that count, or will. A bad one counts until a supervisor has approved its voiding. */
export const standingRows = (sheet) => rowsOf(sheet).filter((row) => row.void !== "done" && !row.entry?.refusal && (row.void !== "queued" || isOut(sheet, row)));
const isOut = (sheet, row) => warningsOf(sheet.columns, row.values).length > 0;
