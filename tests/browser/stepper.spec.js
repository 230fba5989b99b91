import { expect, planNatively, test } from "../support/lull.js";

test("by keyboard, a search goes on and back by expansions and by lines", async ({ lull, page }) => {
  const cost = await lull.open("t=0");
  const [tally, lit] = [page.locator("#first-tally"), page.locator('#first-code [aria-current="step"]')];
  await lull.press("q");
  await expect(tally).toHaveText("0 expanded, 1 on the frontier");
  await expect(lit).toContainText("put the start in the queue");
  const first = await lull.stillPicture();
  await lull.press(".", ".", ".", ",");
  await expect(tally).toContainText("2 expanded");
  await expect(page.locator("#first-queue tr").first()).toHaveText(/step \d.*\d/);
  expect(await lull.stillPicture()).not.toBe(first);
  await lull.press(">");
  await expect(lit).toContainText("take the state with the least g");
  await expect(page.locator("#first-story")).toContainText(/^Took .*, step \d with g = /);
  await lull.press(">");
  await expect(lit).toContainText(/queue it|drop it/);
  await expect(lull.map).toHaveAccessibleDescription(/each search's states/);
  await lull.press("Escape");
  expect(await lull.cost()).toBe(cost);
});

test("two searches play side by side, and end with the command line's costs and counts", async ({ lull, page }) => {
  await lull.open("d=3&rate=4&t=0");
  const scenario = await lull.scenario();
  await lull.tool("Step through a search");
  for (const [first, second] of [["dijkstra", "astar"], ["no-wait", "sweep"]]) {
    await lull.choose("search", first);
    await lull.choose("beside", second);
    await expect(page.locator("#second-code")).toContainText(second === "sweep" ? "slice" : "g + h");
    await page.locator("#search-round").fill("0");
    await lull.button("Play").click();
    for (const [side, search] of [["first", first], ["second", second]]) {
      const { cost, expanded } = planNatively(scenario, "--planner", search.replace("sweep", "optimal"));
      await expect(page.locator(`#${side}-story`)).toContainText(`Done: its route costs ${cost.toPrecision(4)}`);
      if (expanded) await expect(page.locator(`#${side}-tally`)).toContainText(`${expanded} expanded`);
    }
    await expect(lull.button("Play")).toBeVisible();
  }
});

test("a button jumps to the arrival that no-wait throws away, and a link keeps the place", async ({ lull, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lull.open("d=3&search=no-wait");
  await expect(page.locator("#first-tally")).toContainText("0 expanded");
  const still = await lull.stillPicture();
  await lull.frames(40);
  expect(await lull.picture(), "nothing moves until it is asked to").toBe(still);
  await lull.button("Jump to no-wait's mistake").click();
  await expect(page.locator("#first-story")).toContainText(/Here it goes wrong.*thrown away/);
  await expect(page).toHaveURL(/search-step=9/);
  await page.reload();
  await expect(page.locator("#first-story")).toContainText("Here it goes wrong");
});
