import { command, expect, parseCsv, planNatively, test } from "../support/lull.js";

// A search that is not exact may end a little apart where `exp` differs in its last bit.
const NEARLY = 1e-3;

test("the switch gives a cheaper track, which the sliders, the charts and the link follow", async ({ lull, page }) => {
  const onGrid = await lull.open("t=25");
  const charts = await lull.picture("#threat-chart canvas");
  await page.getByRole("radio", { name: "Any heading" }).check();
  const steered = await lull.cost();
  expect(steered).toBeLessThan(0.95 * onGrid);
  await expect(page.locator("#legend")).toContainText("steers, never stops");
  await expect(page.locator("#bands .wait")).toHaveCount(2);
  expect(await lull.waitingPixels()).toBeGreaterThan(1000);
  expect(await lull.picture("#threat-chart canvas")).not.toBe(charts);

  await page.getByRole("slider", { name: "αm" }).fill("60");
  const dragged = await lull.cost();
  expect(dragged).toBeLessThan(steered);
  await lull.expectCost(planNatively(await lull.scenario()).cost, NEARLY);
  await page.getByRole("radio", { name: "Why wait?" }).check();
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBeGreaterThan(300);
  await expect(page.locator("#savings")).toContainText(/Saved by steering\d/);
  await expect(page).toHaveURL(/panel=why/);
  await page.reload();
  expect(await lull.cost()).toBe(dragged);
});

test("a layer, multiresolution and driving each say that they need the grid, and offer to switch", async ({ lull, page }) => {
  const switchBack = () => lull.button("Switch to four directions").click();
  const onGrid = await lull.open("d=4&t=0");
  await lull.open("d=4&t=0&steering=any");
  await lull.choose("layer", "cost");
  await expect(page.locator("#legend")).toContainText("This layer needs the grid");
  await switchBack();
  expect(await lull.cost()).toBe(onGrid);

  const multiresolution = [() => page.getByRole("radio", { name: "Multiresolution" }).click(), /sees coarsely/];
  for (const [begin, result] of [multiresolution, [() => lull.tool("Drive it yourself"), /Cost so far/]]) {
    await lull.open("d=4&t=0&steering=any");
    await begin();
    await expect(lull.notice).toContainText("needs the grid's four directions");
    await expect(page.getByRole("radio", { name: "Uniform" })).toBeChecked();
    await switchBack();
    await expect(page.locator("#stage")).toContainText(result);
  }
});

test("the any-heading study gives the command line's rows, and a row opens with any heading", async ({ lull, page }) => {
  await lull.visit("view=study&study=any-heading&study-runs=12&study-n=20");
  await expect(lull.button("Run again")).toBeVisible();
  await expect(page.locator("#claim-rows")).toContainText(/over 1\s%.*four directions: \d+ of 12.*any heading: \d+ of 12/s);
  await expect(page.locator("#study-charts canvas")).toHaveCount(4);
  const rows = parseCsv((await lull.download(() => lull.button("Rows (CSV)").click())).text);
  const native = parseCsv(command("study", "--any-heading", "--csv", "--runs=12", "--grid=20"));
  expect(rows.map(Object.keys)).toEqual(native.map(Object.keys));
  expect(rows.filter((row, index) => Math.abs(row.any_heading / native[index].any_heading - 1) > NEARLY)).toEqual([]);
  await page.locator("#case-rows tr").first().click();
  await expect(page.getByRole("radio", { name: "Any heading" })).toBeChecked();
});
