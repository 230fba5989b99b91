// What a visitor fetches and sees before the first route.
import { expect, test } from "../support/lull.js";
import { DIST, kilobytes } from "../support/site.js";

const OPENING_COST = 1.623067;

test("the first route needs at most 750 KB, gzipped", async ({ lull }) => {
  expect(kilobytes(DIST, await lull.firstFiles())).toBeLessThanOrEqual(750);
});

/** Keeps the requests that match `pattern` waiting, until the function that is returned is called. */
async function holdBack(page, pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

for (const [what, pattern] of [["the page's module", "**/*.wasm"], ["the worker that plans", "**/worker-loader.js*"]]) {
  test(`the picture shows until ${what} has come`, { tag: "@quick" }, async ({ lull, page }) => {
    const release = await holdBack(page, pattern);
    const asked = page.waitForRequest(pattern);
    await page.goto(lull.site.url, { waitUntil: "commit" });
    await asked;
    await lull.frames(10);
    await expect(page.locator("#poster svg")).toBeVisible();
    release();
    await expect(page.locator("#poster")).toBeHidden();
    await lull.expectCost(OPENING_COST);
  });
}
