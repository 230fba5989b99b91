// What a newcomer sees and does first.
import { expect, test } from "../support/lull.js";

/** How many of the map's pixels are in the red that means hurt. */
const hurtPixels = (lull) =>
  lull.map.evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 210 && data[at + 1] < 60 && data[at + 2] < 60).length;
  });

test("the first screen has at most 28 controls and no coordinates, and the charts are a click away", { tag: "@quick" }, async ({ lull, page }) => {
  await lull.open();
  expect(await page.locator(":is(a[href], button, input, select, summary, [tabindex='0']):visible").count()).toBeLessThanOrEqual(28);
  for (const name of ["Peaks NP", "Wait cost αw", "Move cost αm", "Resolution D"]) await expect(page.getByRole("slider", { name })).toBeVisible();
  await expect(page.getByRole("radio", { name: "Multiresolution" })).toBeAttached();
  await expect(lull.verdict).not.toContainText("(");
  await lull.expectAccessible("the first screen");
  await lull.tabTo(lull.button("Charts and details"), "Enter");
  await expect(page.locator("#cost-chart")).toBeVisible();
  await page.getByRole("radio", { name: "Compare" }).check();
  await expect(page.locator("#compare-rows tr")).toHaveCount(4);
  await page.getByLabel("Show every planner").check();
  await expect(page.locator("#compare-rows tr")).toHaveCount(11);
});

test("the rival is hurt in the storm, and the race ends with its result", async ({ lull, page }) => {
  const at = async (time) => {
    await page.locator("#time").fill(time);
    await lull.stillPicture();
    return hurtPixels(lull);
  };
  await lull.open("t=0");
  const [before, inTheStorm, after, atTheEnd] = [await at("0"), await at("18.8"), await at("30"), await at("50")];
  expect(before).toBe(0);
  expect(inTheStorm).toBeGreaterThan(after + 500);
  expect(atTheEnd).toBeGreaterThan(after + 1500);
});

test("a drive by keyboard ends in 3-D, and its link challenges a friend", async ({ lull, page }) => {
  await lull.open("d=3&panel=none");
  await lull.tabTo(lull.button("Can you beat it?"), "Enter", "Space", ...Array(7).fill("ArrowRight"));
  await expect(lull.verdict).toContainText("above the optimum");
  await expect(lull.button("Time in 3-D")).toHaveAttribute("aria-pressed", "true");
  await lull.expectAccessible("a finished drive");
  const [, paid] = (await lull.verdict.textContent()).match(/Your cost is ([\d.]+\d)/);
  await lull.tabTo(lull.button("Challenge a friend"), "Enter");
  const link = await page.locator("#share-link").inputValue();

  await page.goto("about:blank");
  await page.goto(link);
  await expect(lull.verdict).toContainText(`the grey drive, which paid ${paid}`);
  await lull.expectAccessible("a challenge");
  await lull.press(...Array(7).fill("ArrowRight"));
  await expect(lull.verdict).toContainText(/You (did not )?beat the grey drive/);
});

test("a link's preview has a picture, and the paper and the manual are a click away", async ({ lull, page, request }) => {
  await lull.open();
  const picture = await request.get(new URL(await page.locator("meta[property='og:image']").getAttribute("content"), lull.site.url).href);
  expect((await picture.body()).subarray(1, 4).toString()).toBe("PNG");
  await expect(page.getByRole("link", { name: /Cooper and Cowlagi/ })).toHaveAttribute("href", /journal\.pone\.0202145/);
  await page.goto(await page.getByRole("link", { name: "Manual" }).evaluate((link) => link.href));
  await page.getByRole("navigation", { name: "Contents" }).getByRole("link", { name: "Roads", exact: true }).click();
  await expect(page.getByRole("heading", { name: "Roads", exact: true })).toBeInViewport();
});
