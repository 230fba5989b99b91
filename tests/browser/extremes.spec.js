import { expect, test } from "../support/lull.js";

const DEGENERATE = ["scene=own", "wait=0&move=0&exposure=0", "floor=1", "goal=-9,0", "n=2", "n=3&np=500", "normalize=0&floor=1e12&wait=1e12", "half-width=1e9&start=0,0&goal=1,1"];

test("every layer and chart is drawn for a scene with nothing in it, or far too much", async ({ lull, page }) => {
  for (const settings of DEGENERATE) {
    await lull.open(`d=3&${settings}`);
    await expect(lull.notice, settings).toBeHidden();
    for (const [index, layer] of ["waiting", "cost", "arrows", "test", "astar", "corridor", "tracks", "threat"].entries()) {
      await lull.choose("layer", layer);
      await page.locator("[name=panel]").nth(index % 4).check();
      if (index === 4) await lull.button("Time in 3-D").click();
      await lull.frames(4);
    }
    await page.getByRole("radio", { name: "Multiresolution" }).check();
    expect(await lull.cost(), settings).toBeGreaterThanOrEqual(0);
  }
});

test("a dry day's table is planned through", async ({ lull }) => {
  await lull.open();
  const rows = Array.from({ length: 32 }, (_, index) => `${index >> 4},${index % 4},${(index >> 2) % 4},0`);
  await lull.dropFile("dry.csv", ["time,x,y,rain", ...rows].join("\n"));
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText("Waiting does not help here");
});

test.describe("after a fault of its own", () => {
  test.use({ expectedErrors: /panicked|unreachable/ });

  test("the page says so, and does not freeze", async ({ lull, page }) => {
    await lull.open();
    await page.locator("#clock").evaluate((clock) => clock.remove());
    await expect(page.locator("#boot")).toContainText("Reload the page");
    await page.keyboard.press("n");
    await lull.frames(5);
    await expect(page.locator("#boot")).toBeVisible();
  });
});
