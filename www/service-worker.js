// Keeps one whole release for use with no network. The build puts RELEASE, FILES and ON_USE above this line.

const service = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Other copies of Lull on this origin have other scopes, and keep their own caches.
const PREFIX = `lull ${service.registration.scope} `;
const CACHE = PREFIX + RELEASE;

/**
 * Fetches a file, and fails unless it is of this release. Hosts rewrite text, so such a file carries its hash in it.
 * @param {[string, string]} entry the file's address and its SHA-256
 * @returns {Promise<[string, Response]>}
 */
async function fetchChecked([file, hash]) {
  const response = await fetch(file, { cache: "no-cache" });
  const body = await response.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", body));
  const isExact = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === hash;
  if (!isExact && !new TextDecoder().decode(body).includes(hash)) throw new Error(`${file} is from another release`);
  // A new response drops the trace of any redirect, which a page may not be loaded through.
  return [file, new Response(body, { headers: { "content-type": response.headers.get("content-type") ?? "" } })];
}

async function fill() {
  const files = await Promise.all(Object.entries(FILES).map(fetchChecked));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([file, response]) => cache.put(file, response)));
}

/**
 * Keeps a file that is fetched only when it is first used.
 * @param {[string, string]} entry
 */
async function keep(entry) {
  const [file, response] = await fetchChecked(entry);
  await (await caches.open(CACHE)).put(file, response.clone());
  return response;
}

/** @param {string} name */
async function keptIn(name) {
  return (await (await caches.open(name)).keys()).map((request) => `./${request.url.split("/").pop()}`);
}

async function isWhole() {
  const kept = await keptIn(CACHE);
  return Object.keys(FILES).every((file) => kept.includes(file));
}

async function install() {
  await fill();
  // What was used in an earlier release must still open with no network.
  const kind = (/** @type {string} */ file) => file.replace(/-[0-9a-f]{16}/, "");
  const earlier = await Promise.all((await caches.keys()).filter((name) => name.startsWith(PREFIX)).map(keptIn));
  const used = earlier.flat().map(kind);
  await Promise.all(Object.entries(ON_USE).filter(([file]) => used.includes(kind(file))).map(keep));
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await service.clients.claim();
}

/** @param {Request} request */
async function answer(request) {
  const file = request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  const kept = await caches.match(file, { cacheName: CACHE });
  if (kept && (await isWhole())) return kept;
  const unused = Object.entries(ON_USE).find(([name]) => new URL(name, service.location.href).href === file);
  if (unused && !kept) return keep(unused).catch(() => fetch(request));
  // What is left of an evicted release may not fit the host's, so it is a last resort.
  return fetch(request).catch(() => kept ?? Response.error());
}

async function refill() {
  // If the host has moved on, its new release is about to be installed instead.
  if (!(await isWhole())) await fill().catch(() => {});
}

service.addEventListener("install", (event) => event.waitUntil(install()));
service.addEventListener("activate", (event) => event.waitUntil(activate()));
service.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
// A new release waits until a page asks for it, so that no open page is given a mix of two.
service.addEventListener("message", (event) => event.waitUntil(event.data === "refill" ? refill() : service.skipWaiting()));
