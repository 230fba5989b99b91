// `trunk serve` uses this in place of the service worker. It removes any release that was cached at this address, which
// would hide each edit.

const retiring = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

async function retire() {
  const kept = (await caches.keys()).filter((name) => name.startsWith(`lull ${retiring.registration.scope} `));
  await Promise.all(kept.map((name) => caches.delete(name)));
  await retiring.registration.unregister();
  // Each open page is reloaded without its #, since going to an address with a # in it would load nothing anew.
  for (const page of await retiring.clients.matchAll({ type: "window" })) page.navigate(page.url.split("#")[0]);
}

retiring.addEventListener("install", () => retiring.skipWaiting());
retiring.addEventListener("activate", (event) => event.waitUntil(retire()));
