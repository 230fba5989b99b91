// A plain static host, with the page in a subfolder and no special headers.
import { readFileSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
// The quick tests set LULL_QUICK, and take the page that was built without a release's slow link.
export const DIST = join(ROOT, process.env.LULL_QUICK ? "target/quick" : "dist");
export const LULL = join(ROOT, "target", process.env.LULL_PROFILE ?? "release", "lull");
/** With these variables `cargo install` skips the minutes that optimizing takes, and builds each library once for all tests. */
export const QUICK_INSTALL = {
  CARGO_PROFILE_RELEASE_OPT_LEVEL: "0",
  CARGO_PROFILE_RELEASE_LTO: "off",
  CARGO_PROFILE_RELEASE_CODEGEN_UNITS: "16",
  CARGO_PROFILE_RELEASE_PANIC: "abort",
  CARGO_TARGET_DIR: join(ROOT, "target/installed"),
};

/** The gzipped size of some files. lull.html is a copy of the others, which no visit fetches. */
export function kilobytes(folder, names = readdirSync(folder).filter((name) => name !== "lull.html")) {
  return names.reduce((sum, name) => sum + gzipSync(readFileSync(join(folder, name))).length, 0) / 1e3;
}

export const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

/**
 * `site.folder` and `site.headers` may be changed while it runs.
 * `site.edits` maps a file's name, or an ending, to a function of its text, or to null for a 404.
 */
export async function host(folder = DIST, subfolder = "/course/week-3/") {
  const site = { folder, edits: {}, headers: {}, requests: [] };
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, site.url).pathname;
    const name = path.slice(subfolder.length) || "index.html";
    site.requests.push(`${request.method} ${name}`);
    const edit = site.edits[name in site.edits ? name : extname(name)];
    const body = path.startsWith(subfolder) && edit !== null && (await readFile(join(site.folder, name)).catch(() => null));
    if (!body) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain", ...site.headers });
    response.end(edit ? edit(body.toString()) : body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  site.url = `http://127.0.0.1:${server.address().port}${subfolder}`;
  site.stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return site;
}
