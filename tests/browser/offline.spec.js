import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../support/lull.js";
import { DIST, ROOT } from "../support/site.js";

test.use({ serviceWorkers: "allow" });

async function visitOnce(lull) {
  const cost = await lull.open("wait=0.01&t=20");
  await lull.page.waitForFunction(() => navigator.serviceWorker.controller);
  return cost;
}

/** The next release, as the build would leave it: a module of another name, and other text. */
function nextRelease() {
  const folder = test.info().outputPath("next");
  cpSync(DIST, folder, { recursive: true });
  for (const [from, to] of [["lull-web", "lull-web-next"], ["lull-jobs", "lull-jobs"], ["lull-formats", "lull-formats"]]) {
    for (const name of readdirSync(folder).filter((name) => name.startsWith(from))) {
      renameSync(join(folder, name), join(folder, name.replace(/^[^_.]*/, to)));
    }
  }
  for (const name of ["lull.html", "service-worker.js", "worker-loader.js"]) rmSync(join(folder, name));
  const edit = (name, change) => writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  edit("index.html", (text) => text.replace(/lull-web-[0-9a-f]+/g, "lull-web-next").replace(/ data-(release|cfasync)="\w*"/g, ""));
  edit("index.html", (text) => text.replace("<title>", "<title>Next "));
  edit("lessons.json", (text) => text.replace("Why wait at all?", "Next lesson one"));
  const env = { ...process.env, TRUNK_STAGING_DIR: folder };
  execFileSync("cargo", ["run", "--quiet", "--package", "lull-hooks", "--", "after"], { cwd: ROOT, env });
  return folder;
}

const checkForRelease = (page) => page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

test("after one visit every view works with the server stopped", async ({ lull, page }) => {
  const cost = await visitOnce(lull);
  lull.site.stop();
  await page.reload();
  expect(await lull.cost()).toBe(cost);
  await lull.tool("Step through a search");
  await expect(page.locator("#first-tally")).toContainText("1 on the frontier");
  await lull.button("Learn").click();
  await expect(page.locator("#lesson-list")).toContainText("Why wait at all?");
  await lull.button("Paper").click();
  await expect(page.locator("#figure-table-1")).toContainText("+18");
  await lull.button("Study").click();
  await expect(page.locator("#claim-rows")).toContainText("(no-wait) is beaten");
});

test("what the first screen does not need is fetched only after its route is drawn", async ({ lull, page }) => {
  const isLater = (name) => /lessons|paper\.html|lull-jobs|lull-formats/.test(name);
  expect((await lull.firstFiles()).filter(isLater)).toEqual([]);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  // The readers of NetCDF and GRIB are not among these: they wait until a forecast is opened.
  const fetched = new Set(lull.site.requests.filter(isLater).map((request) => request.replace(/-[0-9a-f]{8,}/, "")));
  expect([...fetched].sort()).toEqual(["GET lessons.json", "GET lull-jobs.js", "GET lull-jobs_bg.wasm", "GET paper.html"]);
});

test("a new release replaces the old one whole, and keeps the scene", async ({ lull, page }) => {
  const cost = await visitOnce(lull);
  lull.site.folder = nextRelease();
  await checkForRelease(page);
  await expect(page.locator("#update")).toBeVisible();
  await lull.button("Learn").click();
  await expect(page.locator("#lesson-list")).toContainText("Why wait at all?");
  await lull.button("Explore").click();

  lull.site.stop();
  await Promise.all([page.waitForEvent("load"), page.locator("#update").click()]);
  await expect(page).toHaveTitle(/^Next/);
  expect(await lull.cost()).toBe(cost);
  await lull.button("Learn").click();
  await expect(page.locator("#lesson-list")).toContainText("Next lesson one");
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
});

test("a release that is only half uploaded is not taken", async ({ lull, page }) => {
  const cost = await visitOnce(lull);
  lull.site.folder = nextRelease();
  lull.site.edits["lessons.json"] = () => readFileSync(join(DIST, "lessons.json"));
  await checkForRelease(page);
  await expect.poll(() => page.evaluate(async () => (await navigator.serviceWorker.ready).installing)).toBeNull();
  await page.reload();
  expect(await lull.cost()).toBe(cost);
  await expect(page).toHaveTitle(/^Lull/);
  await expect(page.locator("#update")).toBeHidden();
});

test("on a host that rewrites text, the page works offline and takes updates", async ({ lull, page }) => {
  let served = 0;
  const withoutComments = (text) => text.replace(/^\s*\/\/.*$/gm, "");
  lull.site.edits = {
    ".html": (text) => text.replace("</body>", `<script>window.ray = ${served++}</script></body>`).replace(/\n\s+/g, "\n"),
    ".js": withoutComments,
    ".css": (text) => text.replace(/\s+/g, " "),
    ".svg": (text) => `${text}\n`,
  };
  const cost = await visitOnce(lull);
  lull.site.folder = nextRelease();
  await checkForRelease(page);
  await expect(page.locator("#update")).toBeVisible();
  lull.site.stop();
  await Promise.all([page.waitForEvent("load"), page.locator("#update").click()]);
  await expect(page).toHaveTitle(/^Next/);
  expect(await lull.cost()).toBe(cost);
});

for (const lost of ["all", "part"]) {
  test(`a cache that has lost ${lost} of the release is filled again`, async ({ lull, page }) => {
    const cost = await visitOnce(lull);
    const kept = () => page.evaluate(async () => (await (await caches.open((await caches.keys())[0])).keys()).length);
    const whole = await kept();
    await page.evaluate(async (lost) => {
      const [name] = await caches.keys();
      await (lost === "all" ? caches.delete(name) : (await caches.open(name)).delete("lessons.json"));
    }, lost);
    await page.reload();
    expect(await lull.cost()).toBe(cost);
    await expect.poll(() => page.evaluate(() => caches.keys())).toHaveLength(1);
    await expect.poll(kept).toBe(whole);
    lull.site.stop();
    await page.reload();
    expect(await lull.cost()).toBe(cost);
  });
}
