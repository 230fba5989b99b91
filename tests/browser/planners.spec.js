import { expect, planNatively, test } from "../support/lull.js";

test("the toggle shows what the vehicle knows, and the gap to the optimum", async ({ lull, page }) => {
  const optimum = await lull.open("scene=patient&t=10&model=paper");
  const uniform = await lull.picture();
  await page.getByRole("radio", { name: "Multiresolution" }).check();
  expect(await lull.cost()).toBeGreaterThan(optimum);
  await expect(lull.verdict).toContainText("above the optimum");
  await lull.expectCost(planNatively(await lull.scenario(), "--planner", "multires").cost);
  const known = await lull.picture();
  expect(known).not.toBe(uniform);
  await page.getByLabel("Show the true field").check();
  await expect.poll(() => lull.picture()).not.toBe(known);

  await lull.showMore();
  for (const change of [() => lull.type("window", "1"), () => lull.type("order", "0"), () => lull.choose("model", "refined")]) {
    const before = await lull.cost();
    await change();
    expect(await lull.cost()).not.toBe(before);
  }
  await lull.expectCost(planNatively(await lull.scenario(), "--planner", "multires", "--model", "refined").cost);
  await page.getByRole("radio", { name: "Uniform" }).check();
  expect(await lull.cost()).toBe(optimum);
});

test("the model of a large cell is chosen beside the toggle, and the map says what that one knows", async ({ lull, page }) => {
  await lull.open("d=5&t=10&resolution=multires");
  const [note, crossings] = [page.locator("#layer-note"), await lull.stillPicture()];
  await expect(note).toContainText("worked out from the true future");
  await lull.choose("model", "paper");
  await expect(note).toContainText("one forecast value for each large cell");
  expect(await lull.stillPicture()).not.toBe(crossings);
});

test("the toggle moves N to a power of two, and says so", async ({ lull, page }) => {
  await lull.open("scene=paper");
  await page.getByRole("radio", { name: "Multiresolution" }).check();
  await expect(lull.notice).toContainText("N moved from 40 to 32 (D = 5)");
});

test("a drive plays while it is still being computed", async ({ lull, page }) => {
  await lull.visit("scene=paper&d=8&resolution=multires&model=paper&window=4");
  await page.waitForFunction(() => document.querySelector("#time").valueAsNumber > 0 && document.querySelector("#headline").textContent.includes("as it drives"));
  await expect(lull.verdict).toHaveAttribute("aria-busy", "true");
});

test("a wait that was a mistake is called one", async ({ lull }) => {
  await lull.open("scene=paper&seed=7&d=5&resolution=multires&model=paper");
  await expect(lull.verdict).toContainText("It waited by mistake");
});

test("Compare lists every planner, and any can be the vehicle or the rival", async ({ lull, page }) => {
  await lull.open("d=5&t=10&all-planners=1");
  await page.getByRole("radio", { name: "Compare" }).check();
  const rows = page.locator("#compare-rows tr");
  await expect(rows.locator("td:last-child")).toHaveText(Array(11).fill(/ ms$/));
  const { cost, expanded } = planNatively(await lull.scenario(), "--planner", "dijkstra");
  await expect(rows.nth(1).locator("td")).toHaveText(["uses Dijkstra (dijkstra)", cost.toPrecision(4), /^0\s%/, / s$/, expanded.toLocaleString("en"), /ms/]);
  await expect(rows.nth(7)).toContainText("cells");
  await lull.button("never stops (keep-moving)").click();
  await expect(lull.verdict).toContainText("No stops");

  const picture = await lull.picture();
  await lull.showMore();
  await lull.choose("rival", "astar");
  await expect(page.locator("#legend")).toContainText("uses A* (astar)");
  expect(await lull.picture()).not.toBe(picture);
});

test("a slow planner shows progress and does not hold up a slider", async ({ lull, page }) => {
  const before = await lull.open("scene=paper&d=7&wait=0&move=0.001&floor=0&panel=compare&all-planners=1");
  await expect(page.locator("#compare-rows")).toContainText("% done");
  await lull.type("move", "0.002");
  expect(await lull.cost()).toBeGreaterThan(before);
  await expect(page.locator("#compare-rows tr").nth(1)).not.toContainText("ms");
});

test("past a planner's limit, the refusal names what will work", async ({ lull }) => {
  const cost = await lull.open("d=8");
  await lull.showMore();
  await lull.choose("vehicle", "dijkstra");
  await expect(lull.notice).toContainText(/use optimal.*or D = 7/);
  expect(await lull.cost()).toBe(cost);
});
