import { truncateSync } from "node:fs";
import { command, expect, parseCsv, scratchFile, test } from "../support/lull.js";

/** A band of rain that lies across the way, and fades after three hours. */
function forecast({ header = "time,lat,lon,rain", extra = () => [] } = {}) {
  const lines = [header];
  for (let hour = 0; hour < 9; hour++) {
    for (let row = 0; row < 9; row++) {
      for (let column = 0; column < 9; column++) {
        const rain = column === 4 && hour < 4 ? 20 : 0.5;
        lines.push([`2024-05-17T${String(5 + hour).padStart(2, "0")}:00Z`, 50 + row / 8, 4 + column / 4, rain, ...extra(row)].join(","));
      }
    }
  }
  return lines.join("\n");
}

async function planThrough(lull, name, contents) {
  await lull.openFile(name, contents);
  await lull.button("Plan through it").click();
  await expect(lull.page.locator("#scene option:checked")).toHaveText(name);
  return lull.cost();
}

test("a table is previewed, planned in its own units, and never sent anywhere", { tag: "@quick" }, async ({ lull, page }) => {
  await lull.open();
  await lull.dropFile("rain.csv", forecast());
  await expect(page.locator("#import")).toContainText("never leaves");
  await expect(page.locator("#import-summary")).toContainText(/rain.*9/);
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText(/Wait .*(h|min).* from \d\d:\d\d/);
  await expect(page.getByRole("slider", { name: "NP" })).toBeHidden();
  // The threat shows through the layer of geography, so a calm place is pale.
  const [box, [x, y]] = [await lull.map.boundingBox(), await lull.pixel([7.3, 3.1])];
  const colourAt = (canvas, at) => [...canvas.getContext("2d").getImageData(...at, 1, 1).data];
  expect(Math.min(...(await lull.map.evaluate(colourAt, [x - box.x, y - box.y])))).toBeGreaterThan(150);
  await page.locator("summary", { hasText: "Tools" }).click();
  await expect(lull.button("Barriers")).toBeVisible();
  await expect(lull.button("Edit peaks")).toBeHidden();
  await lull.expectCost(JSON.parse(command("plan", "--table", scratchFile("rain.csv", forecast()), "--json")).cost);
  expect(lull.site.requests.filter((request) => !request.startsWith("GET"))).toEqual([]);
});

test("one click plans through what has just been typed, be it only a start, or the mending of a slip", async ({ lull, page }) => {
  for (const slip of ["", "nowhere"]) {
    await lull.open();
    await lull.dropFile("rain.csv", forecast());
    const start = page.locator("#import-start");
    await start.fill(slip);
    await start.press("Enter");
    await expect(page.locator("#import-error")).toContainText(slip && "must be a place");
    await start.fill("4.5, 50.25");
    await lull.button("Plan through it").click({ delay: 300 });
    await expect(page.locator("#trip-knob-start")).toHaveValue("4.5, 50.25");
    await expect(page.locator("#import")).toBeHidden();
  }
});

test("every planner, layer and chart works on the sample table", async ({ lull, page }) => {
  await lull.open("all-planners=1");
  await page.locator("summary", { hasText: "Open" }).click();
  await lull.button("The sample forecast").click();
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText(/It waits, and pays.*Wait .* from 0\d:\d\d/s);
  await lull.type("d", "5");
  await page.locator("#waits button").first().click();
  for (const layer of ["waiting", "cost", "arrows", "test", "dijkstra", "astar"]) {
    await lull.frames(10);
    const before = await lull.picture();
    await lull.choose("layer", layer);
    await expect.poll(() => lull.picture(), { message: layer }).not.toBe(before);
  }
  await page.getByRole("radio", { name: "Why wait?" }).check();
  await expect.poll(() => lull.waitingPixels("#space-time-chart canvas")).toBeGreaterThan(50);
  await page.getByRole("radio", { name: "Compare" }).check();
  await expect(page.locator("#compare-rows td:last-child")).toHaveText(Array(11).fill(/ ms$/));
});

test("a table as a German spreadsheet saves it reads like the clean one", async ({ lull }) => {
  await lull.open();
  const clean = await planThrough(lull, "rain.csv", forecast());
  const german = `\ufeffRegen\r\n\r\n${forecast({ header: "TIME,Lat,Lon,Rain" }).replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`;
  expect(await planThrough(lull, "Regen.csv", Buffer.from(german, "utf16le"))).toBe(clean);
});

test("two candidate columns get a question, which the preview settles", async ({ lull, page }) => {
  const before = await lull.open();
  await lull.openFile("two.csv", forecast({ header: "time,lat,lon,rain,wind", extra: (row) => [row] }));
  await expect(page.locator("#import-error")).toContainText(/rain.*wind/);
  await expect(lull.button("Plan through it")).toBeDisabled();
  expect(await lull.cost()).toBe(before);
  await page.locator("#import-value").selectOption("rain");
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText(/Wait .* from \d\d:\d\d/);
});

test("a binary file or one past the limit is refused, and the scene stays", async ({ lull, page }) => {
  const before = await lull.open();
  await lull.openFile("rain.nc", Buffer.from("CDF\x01\0\0\0\0"));
  await expect(page.locator("#import-error")).toContainText("NetCDF");
  await lull.button("Cancel").click();
  const huge = scratchFile("huge.csv", forecast());
  truncateSync(huge, 300e6);
  await page.locator("#file").setInputFiles(huge);
  await expect(page.locator("#import-error")).toContainText("200 MB");
  await lull.button("Cancel").click();
  expect(await lull.cost()).toBe(before);
});

test("a link or a scenario file names its table and asks for it", async ({ lull, page }) => {
  await lull.open("panel=summary");
  await planThrough(lull, "rain.csv", forecast());
  await lull.type("move", "0.003");
  const [cost, scenario] = [await lull.cost(), await lull.scenario()];
  await expect(page).toHaveURL(/move=0.003/);
  for (const reopen of [() => page.reload(), () => lull.open().then(() => lull.dropFile("trip.json", JSON.stringify(scenario)))]) {
    await reopen();
    await expect(lull.notice).toContainText("needs the table “rain.csv”");
    await lull.dropFile("rain.csv", forecast());
    await lull.expectCost(cost, 0);
  }
});

test("markup and formulas in a column's name stay text, and the route exports as GeoJSON", async ({ lull, page }) => {
  const name = "=1+<img src=x onerror=alert(1)>";
  await lull.open();
  await lull.openFile("<b>.csv", forecast({ header: `time,lat,lon,${name}` }));
  await expect(page.locator("#import-summary")).toContainText(name);
  await lull.button("Plan through it").click();
  await expect(lull.verdict).toContainText(/from \d\d:\d\d/);
  await expect(page.locator("img, #import b, #controls b")).toHaveCount(0);

  const csv = (await lull.exported("Route (CSV)")).text;
  expect(csv).not.toMatch(/[=<]/);
  const { features } = JSON.parse((await lull.exported("Route (GeoJSON)")).text);
  expect(features[0].properties.times).toEqual(parseCsv(csv).map((row) => row.time));
  expect(features[0].geometry.coordinates[0]).toEqual([expect.closeTo(4, 0), expect.closeTo(50.5, 0)]);
  expect(features[1].properties).toMatchObject({ kind: "wait", from: expect.stringMatching(/^2024-05-17T/) });
  expect((await lull.scenario()).field.table.value).toBe(name);
});
