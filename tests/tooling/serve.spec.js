// Plain `trunk serve`, as a developer with only Rust and Trunk runs it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { Lull } from "../support/lull.js";
import { pathWith } from "../support/programs.js";
import { DIST, ROOT, host } from "../support/site.js";

/** Trunk would download wasm-bindgen itself. From rust-lld on, they are what Rust links with. */
const TOOLS = ["trunk", "cargo", "rustc", "rustup", "wasm-bindgen", "rust-lld", "cc", "ld", "as"];
const BUILD_MS = 20 * 60_000;

test.use({ serviceWorkers: "allow" });

function freshClone() {
  const clone = test.info().outputPath("clone");
  const names = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT, encoding: "utf8" });
  for (const name of names.split("\0").filter((name) => name && existsSync(join(ROOT, name)))) cpSync(join(ROOT, name), join(clone, name));
  return clone;
}

function serve(clone, port) {
  const env = {
    ...process.env,
    PATH: pathWith(TOOLS, test.info().outputPath("bin")),
    TRUNK_SERVE_PORT: port,
    TRUNK_SKIP_VERSION_CHECK: "true",
    // Kept, so that the libraries are built once.
    CARGO_TARGET_DIR: join(ROOT, "target/fresh-clone"),
  };
  const trunk = spawn("trunk", ["serve"], { cwd: clone, env });
  let said = "";
  const ready = new Promise((resolve, reject) => {
    const hear = (text) => {
      said += text;
      if (/ERROR/.test(said)) reject(new Error(said));
      if (/server listening/.test(said)) resolve();
    };
    for (const stream of [trunk.stdout, trunk.stderr]) stream.on("data", hear);
    trunk.on("error", reject).on("exit", () => reject(new Error(said)));
  });
  return { trunk, ready };
}

test("it plans a route and shows each edit, even where a release was served before", async ({ page }) => {
  test.setTimeout(BUILD_MS);
  const release = await host(DIST, "/");
  const lull = new Lull(page, release);
  const cost = await lull.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.goto("about:blank");
  release.stop();

  const clone = freshClone();
  const index = join(clone, "index.html");
  const retitle = (word) => writeFileSync(index, readFileSync(index, "utf8").replace("<title>", `<title>${word} `));
  retitle("First");
  const { trunk, ready } = serve(clone, new URL(release.url).port);
  try {
    await ready;
    await page.goto(release.url);
    await expect(page).toHaveTitle(/^First/);
    await lull.expectCost(cost);
    retitle("Second");
    await expect(page).toHaveTitle(/^Second/, { timeout: BUILD_MS });
    await lull.expectCost(cost);
    expect(await page.evaluate(async () => [await navigator.serviceWorker.getRegistrations(), await caches.keys()])).toEqual([[], []]);
  } finally {
    if (trunk.kill()) await once(trunk, "exit");
  }
});
