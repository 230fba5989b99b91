import { expect, planNatively, test } from "../support/lull.js";

test("each layer has its own picture and its own line of explanation", async ({ lull, page }) => {
  await lull.open("d=5&t=20");
  const [pictures, notes] = [[await lull.picture()], new Set([await page.locator("#layer-note").textContent()])];
  for (const layer of ["waiting", "cost", "arrows", "test", "dijkstra", "astar", "corridor", "tracks"]) {
    await lull.choose("layer", layer);
    await lull.frames();
    await expect.poll(async () => pictures.includes(await lull.picture()), { message: layer }).toBe(false);
    pictures.push(await lull.picture());
    notes.add(await page.locator("#layer-note").textContent());
  }
  expect(notes.size).toBe(8);
  await expect(page.locator("#legend")).toContainText(/expanded \([\d,]+ in all\)/);
});

test("pointing shows the five choices, and at the start the best is the optimum", async ({ lull, page }) => {
  const optimum = await lull.open("n=21&t=0");
  await page.mouse.move(...(await lull.pixel([3, 4])));
  await expect(page.locator("#probe-title")).toContainText("(3.0, 4.0)");
  await expect(page.locator("#probe td:first-child")).toHaveText(["wait", "go north", "go east", "go south", "go west"]);

  await page.mouse.move(0, 0);
  await lull.map.focus();
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("ArrowDown");
  await expect(page.locator("#probe-title")).toContainText("(−9.0, 0.0)");
  await expect(page.locator("#probe .chosen").first()).toContainText(optimum.toPrecision(4));
});

test("the space-time chart marks the waits, and follows the scene", async ({ lull, page }) => {
  await lull.open("t=0");
  await page.getByRole("radio", { name: "Why wait?" }).check();
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBeGreaterThan(300);
  await lull.choose("scene", "still");
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBe(0);
});

test("the corridor widens with its slider", async ({ lull, page }) => {
  await lull.open("d=5&t=20&layer=corridor&within=0");
  const states = async () => Number((await page.locator("#corridor-size").textContent()).match(/^[\d,]*/)[0].replaceAll(",", ""));
  await expect.poll(states).toBeGreaterThanOrEqual(planNatively(await lull.scenario()).path.length);
  const [narrow, picture] = [await states(), await lull.stillPicture()];
  await lull.tabTo(page.locator("#knob-within"), "End");
  await expect.poll(states).toBeGreaterThan(10 * narrow);
  expect(await lull.stillPicture()).not.toBe(picture);
});

test("the flag on the timeline sets a latest arrival, by pointer and by keyboard", async ({ lull, page }) => {
  const unhurried = await lull.open("d=5&t=0&panel=when");
  const charts = ["#arrival-chart canvas", "#departure-chart canvas"];
  await expect(page.getByRole("img", { name: "Cost against the latest arrival" })).toBeVisible();
  await expect(page.getByRole("img", { name: "Cost against departure time" })).toBeVisible();
  const before = await Promise.all(charts.map((chart) => lull.picture(chart)));

  const flag = page.locator("#deadline");
  const { x, y, width } = await flag.boundingBox();
  await page.mouse.move(x + width - 7, y + 4);
  await page.mouse.down();
  await page.mouse.move(x + 0.6 * width, y + 4, { steps: 5 });
  await page.mouse.up();
  const [hurried, scenario] = [await lull.cost(), await lull.scenario()];
  expect(scenario.arrive_by / scenario.horizon).toBeCloseTo(0.6, 1);
  expect(hurried).toBeGreaterThan(unhurried);
  await lull.expectCost(planNatively(scenario).cost);
  for (const [index, chart] of charts.entries()) await expect.poll(() => lull.picture(chart)).not.toBe(before[index]);

  await lull.tabTo(flag, "End");
  expect(await lull.cost()).toBe(unhurried);
});
