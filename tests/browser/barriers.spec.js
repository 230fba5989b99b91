import { command, expect, planNatively, scratchFile, test } from "../support/lull.js";

const near = (corners) => corners.map((corner) => corner.map((at) => expect.closeTo(at, 1)));
const polygon = (corners) => ({ type: "Feature", properties: { name: "<b>Reef" }, geometry: { type: "Polygon", coordinates: [[...corners, corners[0]]] } });

/** How many of the map's pixels are in the colour of the hatching. */
function hatchedPixels(lull) {
  return lull.map.evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 180 && data[at + 1] < 110 && data[at + 2] > 80 && red - data[at + 2] > 50).length;
  });
}

test("an area is dragged out, moved, drawn by its corners and deleted with the pointer", async ({ lull, page }) => {
  const open = await lull.open("d=5&t=0");
  await lull.tool("Barriers");
  await lull.frames(4);
  await lull.drag([-1, -6], [1, 6]);
  const walled = await lull.cost();
  expect(walled).toBeGreaterThan(open);
  await lull.drag([0, 0], [6, 1]);
  for (const corner of [[-7, 6], [-3, 6], [-5, 9], [-7, 6]]) await page.mouse.click(...(await lull.pixel(corner)));
  const scenario = await lull.scenario();
  expect(scenario.no_go).toEqual([near([[5, -5], [7, -5], [7, 7], [5, 7]]), near([[-7, 6], [-3, 6], [-5, 9]])]);
  await lull.expectCost(planNatively(scenario).cost);

  await lull.button("Delete it").click();
  await lull.button("Delete it").click();
  expect(await lull.cost()).toBe(open);
});

test("an area is added, moved, drawn and deleted by keyboard", async ({ lull, page }) => {
  await lull.open("scene=still&d=5&t=0");
  for (const key of ["b", "a", "ArrowUp", "c", "ArrowRight", "c", "ArrowDown", "c", "Enter"]) await page.keyboard.press(key);
  await expect(page.locator("#area-list option")).toHaveCount(2);
  await expect(lull.map).toHaveAccessibleDescription(/No-go areas: 2/);
  await page.keyboard.press("Delete");
  expect((await lull.scenario()).no_go).toEqual([[[-1.2, -0.8], [1.2, -0.8], [1.2, 1.6], [-1.2, 1.6]]]);
});

test("a dropped GeoJSON file is obeyed as on the command line, and a bad one is named", async ({ lull }) => {
  await lull.open("d=5");
  const [scenario, reef] = [await lull.scenario(), JSON.stringify(polygon([[2, -5], [2.01, -5], [2.01, 7], [2, 7]]))];
  await lull.dropFile("reef.geojson", reef);
  const expected = JSON.parse(command("plan", scratchFile("s.json", JSON.stringify(scenario)), "--no-go", scratchFile("reef.geojson", reef), "--json")).cost;
  await lull.expectCost(expected);
  await lull.dropFile("flat.geojson", JSON.stringify({ type: "FeatureCollection", features: [polygon([[0, 0], [1, 1], [2, 2]])] }));
  await expect(lull.notice).toContainText("Feature 1 (“<b>Reef”) has all its corners on one line");
  await lull.expectCost(expected);
});

test("the page stays live with the most corners that it takes", async ({ lull, page }) => {
  const open = await lull.open("d=5");
  const ring = (x, y) => Array.from({ length: 100 }, (_, index) => [x + 0.08 * Math.cos(index / 16), y + 0.08 * Math.sin(index / 16)]);
  const features = Array.from({ length: 1000 }, (_, index) => polygon(ring((index % 40) / 5 - 4, Math.floor(index / 40) / 5 - 2.5)));
  await lull.dropFile("islands.json", JSON.stringify({ type: "FeatureCollection", features }));
  await expect.poll(() => lull.cost()).toBeGreaterThan(open);
  const walled = await lull.cost();
  await page.getByRole("radio", { name: "Any heading" }).check();
  expect(await lull.cost()).toBeLessThan(walled);
  await lull.button("Share").click();
  await expect(page.locator("#share")).toContainText("too many corners for a link", { useInnerText: true });
});

test("the limit is a slider, and what it closes is hatched as time plays", async ({ lull, page }) => {
  const waiting = await lull.open("scene=gate&t=14");
  await expect(page.locator("#bands .wait")).toHaveCount(1);
  await expect(page.locator("#legend")).toContainText("ignores the clock (no-wait): no route");
  const hatched = await hatchedPixels(lull);
  expect(hatched).toBeGreaterThan(300);
  await page.locator("#time").fill("30");
  await expect.poll(() => hatchedPixels(lull)).not.toBe(hatched);

  const slider = page.getByRole("slider", { name: "Threat limit" });
  await slider.fill("10");
  await expect(lull.verdict).toContainText(/No way through.*the least limit that opens one is [\d.]+/s);
  await expect(page.locator("#waits")).toBeEmpty();
  await lull.type("limit", (await lull.verdict.textContent()).match(/is ([\d.]+\d)/)[1]);
  expect(await lull.cost()).toBeGreaterThanOrEqual(waiting);
  await slider.fill("101");
  await lull.cost();
  // Later on, a vehicle is hurt in the storm, and the edges of that red would count as hatching.
  await page.locator("#time").fill("0");
  await expect.poll(() => hatchedPixels(lull)).toBe(0);
});
