// The service worker keeps the app's own files, and no data. The server puts SETTINGS before it.

const CACHE = `siteqa-${SETTINGS.version}`;
const FILES = [SETTINGS.app, ...SETTINGS.files];

addEventListener("install", (event) => event.waitUntil((async () => {
  await (await caches.open(CACHE)).addAll(FILES.map((path) => new Request(path, { cache: "reload" })));
  await skipWaiting();
})()));

addEventListener("activate", (event) => event.waitUntil((async () => {
  for (const name of await caches.keys()) if (name.startsWith("siteqa-") && name !== CACHE) await caches.delete(name);
  await clients.claim();
})()));

const kept = async (path, request) => (await caches.match(path, { cacheName: CACHE, ignoreVary: true })) ?? fetch(request);

addEventListener("fetch", (event) => {
  const { request } = event, { pathname } = new URL(request.url);
  if (request.method !== "GET") return;
  // The other pages share two of its files, and must get them as the server has them now.
  const isOwn = pathname.includes("/tablet/") || (request.referrer && new URL(request.referrer).pathname === SETTINGS.app);
  if (FILES.includes(pathname) && isOwn) event.respondWith(kept(pathname, request));
  else if (request.mode === "navigate") {
    // With no signal, any page of the site leads to the app.
    const inspectionId = /\/inspections\/(\d+)$/.exec(pathname)?.[1];
    event.respondWith(fetch(request).catch(() => Response.redirect(SETTINGS.app + (inspectionId ? `#/i/${inspectionId}` : ""))));
  }
});
