import { chromiumOptions } from "../support/browsers.js";
import { expect, test } from "../support/lull.js";

// Playwright turns Chromium's limit on history calls off.
test.use({ launchOptions: { ...chromiumOptions(), ignoreDefaultArgs: ["--disable-ipc-flooding-protection"] } });

test("the last state reaches the address after the browser has dropped history calls", async ({ lull, page }) => {
  await lull.open("d=3&t=0");
  const isDropped = await page.evaluate(() => {
    const address = location.href;
    for (let call = 0; call < 250; call++) history.replaceState(call, "", address);
    return history.state < 249;
  });
  expect(isDropped).toBe(true);
  await lull.type("wait", "0.5");
  await expect(page).toHaveURL(/wait=0\.5/);
});
