import { readFileSync } from "node:fs";
import { expect, planNatively, test } from "../support/lull.js";

const ROADS = readFileSync(new URL("../fixtures/roads-v1.json", import.meta.url), "utf8");

test("the truck waits at a rest area, as the command line has it, and its diagram shows every edge", async ({ lull, page }) => {
  await lull.open();
  await lull.tabTo(page.locator("#scene"), "End");
  await expect(lull.verdict).toContainText("87 min");
  await lull.expectCost(planNatively(await lull.scenario()).cost);
  await lull.button("Pause").click();
  await expect.poll(() => lull.waitingPixels("#diagram")).toBeGreaterThan(500);
  const fine = await lull.picture("#diagram");
  await lull.tabTo(lull.button("Coarsen, to show every edge"), "Enter");
  await expect.poll(() => lull.picture("#diagram")).not.toBe(fine);
  const coarse = await lull.scenario();
  expect(coarse.roads.step).toBe(15);
  await lull.expectCost(planNatively(coarse).cost);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await lull.expectAccessible(`the truck in ${colorScheme}`);
  }
});

test("a dropped network keeps its names as text, and one with a road to nowhere is refused by name", async ({ lull, page }) => {
  await lull.open("d=3");
  await lull.dropFile("mine.json", ROADS.replaceAll('"B"', '"<img src=x>"'));
  await expect(lull.verdict).toContainText("at <img src=x>");
  await lull.expectCost(153.6125);
  await lull.dropFile("mine.json", ROADS.replace('"to": "C"', '"to": "Albany"'));
  await expect(page.getByRole("alert").filter({ hasText: "ends at “Albany”" })).toBeVisible();
  await lull.expectCost(153.6125);
});
