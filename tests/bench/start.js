// The first visit, over a slow line.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { TYPES } from "../support/site.js";

const [BYTES_PER_MS, ROUND_TRIP_MS] = [10e6 / 8 / 1e3, 40];
const PACKET_BYTES = 8192;

/**
 * Serves a folder gzipped, over one line that all requests share. The browser's own throttling would leave the workers'
 * requests out. As GitHub Pages does, it lets the browser keep each file for ten minutes.
 */
async function slowHost(folder) {
  const zipped = new Map();
  let freeAt = 0;
  const server = createServer(async (request, response) => {
    const name = new URL(request.url, "http://host").pathname.slice(1) || "index.html";
    if (!zipped.has(name)) zipped.set(name, gzipSync(readFileSync(join(folder, name))));
    const body = zipped.get(name);
    // A new connection takes a round trip before the request's own.
    await sleep(ROUND_TRIP_MS * (request.socket.bytesWritten === 0 ? 2 : 1));
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain", "content-encoding": "gzip", "cache-control": "max-age=600" });
    for (let at = 0; at < body.length && !response.destroyed; at += PACKET_BYTES) {
      const packet = body.subarray(at, at + PACKET_BYTES);
      // A timer is a little late, so the line may catch up by that much.
      freeAt = Math.max(freeAt, performance.now() - 2) + packet.length / BYTES_PER_MS;
      await sleep(freeAt - performance.now());
      response.write(packet);
    }
    response.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

/** Runs in the page: the seconds from the address until a route is drawn and its vehicle has set out. */
function watchForMotion() {
  window.moved = new Promise((resolve) => {
    const look = () => (document.getElementById("map")?.dataset.cost && document.getElementById("time").value > 0 ? resolve(performance.now() / 1e3) : requestAnimationFrame(look));
    look();
  });
}

/** The median of five first visits. One before them has the host compress its files. */
export async function firstMotion({ page, site }) {
  const [server, found] = [await slowHost(site.folder), []];
  for (let visit = 0; visit < 6; visit++) {
    const fresh = await page.context().browser().newPage({ viewport: page.viewportSize(), serviceWorkers: "block" });
    await fresh.addInitScript(watchForMotion);
    await fresh.goto(`http://127.0.0.1:${server.address().port}/`);
    found.push(await fresh.evaluate(() => window.moved));
    await fresh.close();
  }
  server.close();
  server.closeAllConnections();
  return { first_motion_seconds: found.slice(1).sort((a, b) => a - b)[2] };
}
