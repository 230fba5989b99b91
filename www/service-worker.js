// Keeps one whole release for use with no network. The build puts RELEASE, FILES and ON_USE above this line.

const service = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Other copies of Lull on this origin have other scopes, and keep their own caches.
const PREFIX = `lull ${service.registration.scope} `;
const CACHE = PREFIX + RELEASE;

/**
 * Fetches a file, and fails unless it is of this release. Some hosts rewrite text files, so a file also passes if it
 * contains its expected hash, which the build writes into it.
 * @param {[string, string]} entry the file's address and its SHA-256
 * @returns {Promise<[string, Response]>}
 */
async function fetchChecked([file, hash]) {
  const response = await fetch(file, { cache: "no-cache" });
  const body = await response.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", body));
  const isExact = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === hash;
  if (!isExact && !new TextDecoder().decode(body).includes(hash)) throw new Error(`${file} is from another release`);
  // A browser refuses to load a page from a cached response that was redirected, so the body is put into a new
  // response.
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
  // Files that are cached on first use are fetched now if an earlier release had cached them, so that they still open
  // with no network.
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
  // If the browser has evicted part of the cache, the rest may not fit the release that the host now has. So the
  // network comes first, and the cache is a last resort.
  return fetch(request).catch(() => kept ?? Response.error());
}

async function refill() {
  // This fails if the host has a newer release by now. That is harmless, since the newer release is then about to be
  // installed.
  if (!(await isWhole())) await fill().catch(() => {});
}

service.addEventListener("install", (event) => event.waitUntil(install()));
service.addEventListener("activate", (event) => event.waitUntil(activate()));
service.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
// A new release waits until a page asks for it, so that no open page is given a mix of two.
service.addEventListener("message", (event) => event.waitUntil(event.data === "refill" ? refill() : service.skipWaiting()));
