import { expect, planNatively, scratchFile, test } from "../support/lull.js";

/** Made-up wind round Rügen, with a value on the island too. */
function wind() {
  const rows = Array.from({ length: 25 * 81 }, (_, row) => {
    const [hour, across, up] = [Math.floor(row / 81), (row % 9) / 8, (Math.floor(row / 9) % 9) / 8];
    return [new Date(Date.UTC(2025, 2, 4, hour)).toISOString(), 12.8 + 1.3 * across, 54.1 + 0.8 * up, 8 + up + Math.sin(hour / 4 + across)];
  });
  return scratchFile("wind.csv", ["time,lon,lat,wind (m/s)", ...rows].join("\n"));
}

async function preview(lull, file) {
  await lull.page.locator("#file").setInputFiles(file);
  for (const [key, text] of [["start", "54°36'N 13°00'E"], ["goal", "13.9, 54.4"]]) {
    await lull.page.locator(`#import-${key}`).fill(text);
    await lull.press("Enter");
  }
}

async function northernmost(lull) {
  const { features } = JSON.parse((await lull.exported("Route (GeoJSON)")).text);
  return Math.max(...features[0].geometry.coordinates.map(([, latitude]) => latitude));
}

/** The latitude of Cape Arkona, at the north end of Rügen. */
const ARKONA = 54.68;

test("a trip between places at sea goes round Rügen, until it goes by air", async ({ lull, page }) => {
  const [file, ownControls] = [wind(), page.locator("#trip :is(input, select, button):visible")];
  await lull.open();
  await lull.showMore();
  await expect(ownControls).toHaveCount(0);
  await preview(lull, file);
  await expect(page.locator("#import-by")).toHaveValue("sea");
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText("keeps to the water");
  await expect(ownControls).not.toHaveCount(0);
  await lull.expectCost(planNatively(await lull.scenario(), "--table", file).cost);
  expect(await northernmost(lull)).toBeGreaterThan(ARKONA);
  await lull.expectAccessible("a trip by sea");

  await lull.choose("by", "air");
  await expect(lull.verdict).not.toContainText("keeps to the water");
  await lull.cost();
  expect(await northernmost(lull)).toBeLessThan(ARKONA);
});

test("a coast of one's own is chosen from the preview", async ({ lull, page }) => {
  const wall = { type: "Polygon", coordinates: [[[13.4, 53], [13.5, 53], [13.5, 54.8], [13.4, 54.8], [13.4, 53]]] };
  await lull.open();
  await preview(lull, wind());
  await page.getByText("More ways to read it").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("#import-land").click()]);
  await chooser.setFiles(scratchFile("wall.geojson", JSON.stringify(wall)));
  await expect(page.locator("#import-land")).toContainText("wall.geojson");
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText("wall.geojson");
  await lull.cost();
  expect(await northernmost(lull)).toBeGreaterThan(54.8);
});
