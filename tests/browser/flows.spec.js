import { expect, parseCsv, planNatively, scratchFile, test } from "../support/lull.js";

// A search that is not exact may end a little apart where `exp` or `sin` differs in its last bit.
const NEARLY = 5e-3;

/** How many of the map's pixels have the teal of a flow. */
function flowPixels(lull) {
  return lull.map.evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && data[at + 1] - red > 50 && Math.abs(data[at + 2] - data[at + 1]) < 25).length;
  });
}

/** Over the dark fairway the streaks are white. This counts such pixels in a part of it that no route comes near. */
async function whiteInFairway(lull) {
  const [box, [left, top], [right, bottom]] = [await lull.map.boundingBox(), await lull.pixel([-6, -0.7]), await lull.pixel([6, -1.9])];
  const count = (canvas, area) => canvas.getContext("2d").getImageData(...area).data.filter((green, at) => at % 4 === 1 && green > 150).length;
  return lull.map.evaluate(count, [left - box.x, top - box.y, right - left, bottom - top]);
}

test("the tide has streaks, a slider, both kinds of wait and a timetable, and the first scene has none", async ({ lull, page }) => {
  const slider = page.getByRole("slider", { name: "Flow strength" });
  await lull.open("t=10");
  await expect(slider).toBeHidden();
  expect(await flowPixels(lull)).toBe(0);

  const cost = await lull.open("scene=tide&t=33");
  await lull.expectCost(planNatively(await lull.scenario()).cost, NEARLY);
  await expect(page.locator("#legend")).toContainText(/hold\s*drift\s*flow/, { useInnerText: true });
  const withStreaks = await whiteInFairway(lull);
  await lull.expectAccessible("the tide");
  const rows = parseCsv((await lull.exported("Timetable (CSV)")).text);
  expect(new Set(rows.map((row) => row.action))).toEqual(new Set(["move", "hold", "drift", "arrive"]));
  expect(rows[0].heading).not.toBe(rows[0].course);

  await slider.fill("25");
  expect(await lull.cost()).toBeGreaterThan(cost);
  await slider.fill("0");
  await lull.cost();
  expect(await flowPixels(lull)).toBe(0);
  expect(withStreaks).toBeGreaterThan((await whiteInFairway(lull)) + 300);
  await lull.open("scene=tide&t=33&tilt=60");
  expect(await lull.waitingPixels()).toBeGreaterThan(500);
});

test("a steady flow's streaks drift, and under reduced motion its arrows stand still", async ({ lull, page }) => {
  // No route comes near this corner of the map.
  const corner = async (time) => {
    await lull.open(`scene=vortices&t=${time}`);
    const [[x, y], [right, bottom]] = [await lull.pixel([-2, -4]), await lull.pixel([8, -9])];
    expect(await flowPixels(lull)).toBeGreaterThan(1000);
    return page.screenshot({ clip: { x, y, width: right - x, height: bottom - y } });
  };
  expect((await corner(1)).equals(await corner(1.3))).toBe(false);
  await page.emulateMedia({ reducedMotion: "reduce" });
  expect((await corner(1)).equals(await corner(1.3))).toBe(true);
});

test("a current that is chosen in the preview carries the boat, as it does on the command line", async ({ lull, page }) => {
  const rows = Array.from({ length: 13 * 25 }, (_, row) => {
    const [hour, across, up] = [Math.floor(row / 25), row % 5, Math.floor(row / 5) % 5];
    return [new Date(Date.UTC(2025, 2, 4, hour)).toISOString(), 3 + across / 10, 55 + up / 10, 1 + up / 4, Math.sin(hour / 2), 0.1];
  });
  const file = scratchFile("sea.csv", ["time,lon,lat,wave height (m),uo (m/s),vo (m/s)", ...rows].join("\n"));
  await lull.open();
  await page.locator("#file").setInputFiles(file);
  await page.locator("#import-flow").selectOption({ index: 1 });
  await expect(page.locator("#import-summary")).toContainText("Flow");
  await lull.button("Plan through it").click();
  await expect(page.getByRole("slider", { name: "Flow strength" })).toBeVisible();
  await lull.cost();
  const native = planNatively(await lull.scenario(), "--table", file);
  expect(native.legs).toContain("power");
  await lull.expectCost(native.cost, NEARLY);
  await expect(page.locator("#legend")).toContainText("not for navigation");
});
