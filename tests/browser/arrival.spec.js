// The first screen, before the rest of the page has come.
import { expect, test } from "../support/lull.js";
import { DIST, kilobytes } from "../support/site.js";

const OPENING_COST = 1.623067;
const REST = "**/lull-rest-*";

/** Keeps a file from arriving, until the function that is returned is called. */
async function holdBack(page, file) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(file, (route) => released.then(() => route.continue()));
  return release;
}

test("the first route needs at most 350 KB, gzipped", async ({ lull }) => {
  expect(kilobytes(DIST, await lull.firstFiles())).toBeLessThanOrEqual(350);
});

test("the idea is shown before any module has come", async ({ lull, page }) => {
  const release = await holdBack(page, "**/*.wasm");
  await page.goto(lull.site.url, { waitUntil: "commit" });
  await expect(page.locator("#poster svg")).toBeVisible();
  release();
  await expect(page.locator("#poster")).toBeHidden();
  await lull.expectCost(OPENING_COST);
});

for (const [colorScheme, reducedMotion, width] of [["light", "no-preference", 1366], ["dark", "reduce", 390]]) {
  test(`the sliders and playback need nothing more, at ${width} px`, async ({ lull, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion });
    await page.setViewportSize({ width, height: 800 });
    await page.addInitScript(() => location.protocol === "http:" && localStorage.setItem("lull-progress", "v=1&predicted=2:why-wait"));
    const release = await holdBack(page, REST);
    await lull.open();
    await page.mouse.move(...(await lull.pixel([0, 0])));
    for (const end of ["End", "Home", "PageUp"]) {
      for (const key of ["np", "d", "wait", "move"]) {
        await page.locator(`#knob-${key}`).press(end);
        await lull.cost();
      }
    }
    await page.locator("#play").click();
    await page.locator("#time").fill("30");
    expect(await lull.time()).toBeGreaterThan(29);
    const cost = await lull.cost();
    await expect(page).toHaveURL(/move=/);
    await expect(page.locator("body")).toHaveAttribute("data-rest");
    release();
    await page.reload();
    expect(await lull.cost()).toBe(cost);
  });
}

test("what needs the rest waits for it, and is then done in order", async ({ lull, page }) => {
  const expected = await lull.open("steering=any&wait=0.01");
  const release = await holdBack(page, REST);
  await lull.open();
  await page.getByText("Any heading", { exact: true }).first().click();
  await lull.type("wait", "0.5");
  await lull.type("wait", "0.01");
  await expect(lull.verdict).toHaveAttribute("aria-busy", "true");
  await expect(page.locator("#busy")).toBeVisible();
  release();
  await lull.expectCost(expected);
});

test.describe(() => {
  test.use({ expectedErrors: /ERR_FAILED/ });

  test("if the rest cannot be fetched, the scene stays and the next try works", async ({ lull, page }) => {
    await page.route(REST, (route) => route.abort());
    await lull.open();
    await lull.choose("scene", "gate");
    await expect(lull.notice).toContainText("could not be fetched, so nothing was changed");
    await expect(page.locator("#scene")).toHaveValue("storms");
    await lull.expectCost(OPENING_COST);
    await page.unroute(REST);
    await lull.choose("scene", "gate");
    await expect(lull.verdict).toContainText("gets through");
  });

  test("a link that cannot have the rest says so", async ({ lull, page }) => {
    await page.route(REST, (route) => route.abort());
    await lull.visit("scene=gate");
    await expect(page.locator("#boot")).toContainText("could not be loaded");
  });
});
