// The page in places that were not made for it.
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Lull, expect, test } from "../support/lull.js";
import { DIST, host } from "../support/site.js";

const OPENING_COST = 1.623067;

/** What needs each of the files that come after the first screen. */
async function useEveryPart(lull) {
  const { page } = lull;
  await lull.expectCost(OPENING_COST);
  await lull.button("Share").click();
  await page.locator("#share").getByRole("button", { name: "Close" }).click();
  await expect(page.locator("#share")).toBeHidden();
  await lull.dropFile("rain.csv", "t,x,y,rain\n" + [0, 1].flatMap((t) => [`${t},0,0,1`, `${t},0,1,2`, `${t},1,0,3`, `${t},1,1,${t}`]).join("\n"));
  await lull.button("Plan through it").click();
  await expect.poll(() => lull.cost()).not.toBeCloseTo(OPENING_COST, 5);
  await lull.button("Learn").click();
  await expect(page.locator("#lesson-list")).toContainText("Why wait at all?");
  await lull.button("Paper").click();
  await expect(page.locator("#figure-table-1")).toContainText("+18");
}

test("lull.html runs from a disk, alone, and keeps its scene in its address", async ({ lull, page }) => {
  const alone = test.info().outputPath("Week 3 (copy).html");
  copyFileSync(join(DIST, "lull.html"), alone);
  await page.goto(pathToFileURL(alone).href);
  await useEveryPart(lull);

  await page.goto("about:blank");
  await page.goto(`${pathToFileURL(alone)}#v=1&d=4`);
  await lull.type("wait", "0.5");
  const cost = await lull.cost();
  await expect(page).toHaveURL(/wait=0\.5/);
  await page.reload();
  expect(await lull.cost()).toBe(cost);
  expect((await lull.scenario()).version).toBeGreaterThan(0);
});

test("Share offers lull.html", async ({ lull, page }) => {
  await lull.open();
  await lull.button("Share").click();
  const saved = await lull.download(() => page.getByRole("link", { name: "Save Lull as one file" }).click());
  expect([saved.name, saved.text.includes("data-one-file")]).toEqual(["lull.html", true]);
});

test.describe(() => {
  test.use({ expectedErrors: /CORS|ERR_FAILED|ERR_ABORTED|Content Security Policy|sandbox|\[object Event\]|^Event$|^fetched .*\/course\.html$/ });

  test("index.html, opened from a disk, goes on to lull.html with its scene", async ({ lull, page }) => {
    const cost = await lull.open("d=4");
    await page.goto(`${pathToFileURL(join(DIST, "index.html"))}#v=1&d=4`);
    await expect(page).toHaveURL(/lull\.html#v=1.*d=4/);
    expect(await lull.cost()).toBe(cost);
    await lull.button("Share").click();
    await expect(page.getByText("so it opens only here")).toBeVisible();
  });

  /** Opens a course's page, on another origin, with Lull in a frame. */
  async function inFrame(lull, sandbox) {
    const folder = test.info().outputPath("course");
    mkdirSync(folder);
    writeFileSync(join(folder, "course.html"), `<link rel="icon" href="data:,"><iframe sandbox="${sandbox}" src="${lull.site.url}" width="1300" height="740"></iframe>`);
    const course = await host(folder);
    await lull.page.goto(`${course.url}course.html`);
    course.stop();
    return new Lull(lull.page.frames()[1], lull.site);
  }

  for (const [sandbox, headers] of [
    ["allow-scripts", {}],
    ["allow-scripts", { "access-control-allow-origin": "*" }],
    ["allow-scripts allow-same-origin", {}],
  ]) {
    test(`it works in a frame with ${sandbox}, given the headers ${JSON.stringify(headers)}`, async ({ lull }) => {
      lull.site.headers = headers;
      const framed = await inFrame(lull, sandbox);
      await expect(framed.map).toHaveAttribute("data-cost");
      await useEveryPart(framed);
    });
  }

  test("where a frame may have no workers, a link opens the page", async ({ lull, page }) => {
    lull.site.headers = { "content-security-policy": "worker-src 'none'" };
    const framed = await inFrame(lull, "allow-scripts allow-popups allow-popups-to-escape-sandbox");
    const message = framed.page.locator("#boot");
    await expect(message).toContainText("cannot run inside this frame");
    lull.site.headers = {};
    const [tab] = await Promise.all([page.context().waitForEvent("page"), message.getByRole("link").click()]);
    await new Lull(tab, lull.site).expectCost(OPENING_COST);
  });

  test("where a frame may have no scripts, a link opens the page", async ({ lull }) => {
    const framed = await inFrame(lull, "allow-popups");
    await expect(framed.page.getByRole("link", { name: "open Lull in a tab of its own" })).toHaveJSProperty("href", lull.site.url);
  });
});
