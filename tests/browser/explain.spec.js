import { expect, test } from "../support/lull.js";

test("each layer has its own picture and its own line of explanation", async ({ lull, page }) => {
  await lull.open("d=5&t=20");
  const [pictures, notes] = [[await lull.picture()], new Set([await page.locator("#layer-note").textContent()])];
  for (const layer of ["waiting", "cost", "arrows", "test", "dijkstra", "astar"]) {
    await lull.choose("layer", layer);
    await lull.frames();
    await expect.poll(async () => pictures.includes(await lull.picture()), { message: layer }).toBe(false);
    pictures.push(await lull.picture());
    notes.add(await page.locator("#layer-note").textContent());
  }
  expect(notes.size).toBe(6);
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

test("the space-time chart marks the waits, and both charts follow the scene", async ({ lull, page }) => {
  await lull.open("t=0");
  await page.getByRole("radio", { name: "Why wait?" }).check();
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBeGreaterThan(300);
  await expect(page.getByRole("img", { name: "Cost against departure time" })).toBeVisible();
  const departures = await lull.picture("#departure-chart canvas");
  await lull.choose("scene", "still");
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBe(0);
  await expect.poll(() => lull.picture("#departure-chart canvas")).not.toBe(departures);
});
