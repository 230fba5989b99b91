import { join } from "node:path";
import { expect, planNatively, test } from "../support/lull.js";
import { ROOT } from "../support/site.js";

const OF_MEMBERS = ["#update-time", "#truth", "#worth", "#members-chart", "#legend-outlines"];

test("forecast error brings members, which are those of the command line", async ({ lull, page }) => {
  await lull.open("d=5");
  for (const part of OF_MEMBERS) await expect(page.locator(part)).toBeHidden();
  await lull.showMore();
  await lull.type("error", "0.4");
  for (const part of OF_MEMBERS) await expect(page.locator(part)).toBeVisible();
  await lull.expectCost(planNatively(await lull.scenario()).ensemble.blind);
  await lull.type("update-at", "7");
  const { ensemble } = planNatively(await lull.scenario());
  await lull.expectCost(ensemble.informed);
  await lull.choose("truth", "13");
  await lull.expectCost(ensemble.members[13]);
  await lull.expectAccessible("a forecast with members");
});

test("in the fork's lesson, the update is dragged along the timeline, and one future is drawn by lot", async ({ lull, page }) => {
  const early = await lull.open("view=learn&lesson=fork");
  await lull.button("Wait, and choose when it knows").click();
  await expect(lull.verdict).toContainText("Finding out saves");
  await expect(page.locator("#waits")).toContainText("to find out");

  const { x, y, width, height } = await page.locator("#update-time").boundingBox();
  const handleAt = (share) => [x + 7 + share * (width - 14), y + height / 3];
  await page.mouse.move(...handleAt(12 / 40));
  await page.mouse.down();
  await page.mouse.move(...handleAt(0.8), { steps: 5 });
  await expect(lull.verdict).toContainText("Finding out does not help");
  expect(await lull.cost()).toBeGreaterThan(1.1 * early);
  await page.mouse.move(...handleAt(0.2), { steps: 5 });
  await page.mouse.up();
  await expect(lull.verdict).toContainText("Finding out saves");

  const chart = await lull.picture("#members-chart canvas");
  await lull.button("Draw lots").click();
  await expect(lull.verdict).toContainText(/With member \d+ true/);
  expect(await lull.picture("#members-chart canvas")).not.toBe(chart);
});

test("a file's members plan in the page as on the command line", async ({ lull, page }) => {
  const file = join(ROOT, "tests/forecasts/members.grib2");
  await lull.open();
  await page.locator("#file").setInputFiles(file);
  await expect(page.locator("#import-summary")).toContainText("2 equally likely");
  await lull.button("Plan through it").click();
  await lull.showMore();
  await lull.type("update-at", "23:00");
  await expect(page.locator("#worth")).toContainText("The update at 23:00");
  await lull.expectCost(planNatively(await lull.scenario(), "--table", file).ensemble.informed);
});
