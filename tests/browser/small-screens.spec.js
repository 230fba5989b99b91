// Phones, either way up, and windows that are narrower than a laptop's.
import { expect, test } from "../support/lull.js";

async function touch(page, ...strokes) {
  const session = await page.context().newCDPSession(page);
  for (const [type, x, y] of strokes) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: x === undefined ? [] : [{ x, y }] });
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a scroll from the map shows no card, and a tap opens and closes one", async ({ lull, page }) => {
    await lull.open("t=0&d=4");
    const [card, [x, y]] = [page.locator("#probe"), await lull.pixel([0, -5])];
    await touch(page, ["touchStart", x, y], ...[20, 40, 60, 80, 80, 80].map((up) => ["touchMove", x, y - up]), ["touchEnd"]);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
    await lull.stillPicture();
    await expect(card).toBeHidden();
    await page.touchscreen.tap(...(await lull.pixel([0, -5])));
    await expect(card).toBeVisible();
    await page.touchscreen.tap(...(await lull.pixel([3, 5])));
    await expect(card).toBeHidden();
  });

  for (const [width, height, leastMap] of [[320, 568, 200], [568, 320, 200], [844, 390, 320], [932, 430, 360]]) {
    test(`at ${width} × ${height} the map is large, and every menu is on the screen`, async ({ lull, page }) => {
      await page.setViewportSize({ width, height });
      await lull.open("t=0&d=4");
      expect(Number((await lull.map.getAttribute("data-square")).split(" ")[2])).toBeGreaterThanOrEqual(leastMap);
      for (const name of ["Open", "Export", "Tools"]) {
        const menu = page.locator(".menu", { has: page.locator("summary", { hasText: name }) });
        await menu.locator("summary").tap();
        for (const button of await menu.locator("button:visible").all()) await expect(button).toBeInViewport({ ratio: 0.99 });
        await menu.locator("summary").tap();
      }
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    });
  }
});

test("a long message covers no button of the header, at any width", async ({ lull, page }) => {
  await lull.open("t=0&d=4&scene=paper");
  await lull.button("New field").click();
  await expect(lull.notice).toContainText("That also set Peaks NP to");
  for (const width of [390, 900, 901, 1024, 1300, 1301, 1366, 1920]) {
    await page.setViewportSize({ width, height: (width * 9) / 16 + 200 | 0 });
    const bar = await lull.notice.boundingBox();
    for (const button of await page.locator("header :is(button, summary):visible").all()) {
      const { x, y, width: across, height } = await button.boundingBox();
      const isCovered = x < bar.x + bar.width && bar.x < x + across && y < bar.y + bar.height && bar.y < y + height;
      expect(isCovered, `${await button.textContent()} at ${width} px`).toBe(false);
    }
  }
});
