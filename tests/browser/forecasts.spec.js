import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, parseCsv, planNatively, test } from "../support/lull.js";
import { ROOT } from "../support/site.js";

const fixture = (name) => join(ROOT, "tests/forecasts", name);
const [START, GOAL] = ["9,49.8", "11,50.3"];

async function sail(lull, ...names) {
  await lull.page.locator("#file").setInputFiles(names.map(fixture));
  for (const [key, text] of [["start", START], ["goal", GOAL]]) {
    await lull.page.locator(`#import-${key}`).fill(text);
    await lull.press("Enter");
  }
  await lull.button("Plan through it").click();
  await expect(lull.page.locator("#scene option:checked")).toContainText(names[0]);
  return lull.cost();
}

test("each format and packing plans in the page as on the command line", async ({ lull }) => {
  for (const names of [["island.nc"], ["classic.nc.gz"], ["lambert.grib"], ["jpeg.grib2"], ["ccsds.grib2"], ["hour-0.nc", "hour-3.nc", "hour-6.nc"]]) {
    await lull.open();
    await sail(lull, ...names);
    await lull.expectCost(planNatively(await lull.scenario(), "--table", ...names.map(fixture)).cost);
  }
  await lull.expectAccessible("a forecast");
});

test("archives and zstd are unpacked in the page as on the command line", async ({ lull, page }) => {
  for (const [name, value] of [["sail.grb.bz2"], ["sail.grb.xz"], ["zstd.nc"], ["download.nc", "i10fg"]]) {
    await lull.open();
    await page.locator("#file").setInputFiles(fixture(`awkward/${name}`));
    if (value) await page.locator("#import-value").selectOption(value);
    await lull.button("Plan through it").click();
    await expect(page.locator("#scene option:checked")).toContainText(name);
    await lull.expectCost(planNatively(await lull.scenario(), "--table", fixture(`awkward/${name}`)).cost);
  }
});

test("the GPX opens in gpxpy, with the timetable's places and times", { tag: "@quick" }, async ({ lull }) => {
  await lull.open();
  await sail(lull, "island.grib2");
  const script = `import gpxpy, json, sys
gpx = gpxpy.parse(open(sys.argv[1], encoding="utf-8"))
print(json.dumps([gpx.description, [[p.longitude, p.latitude, p.time.timestamp()] for p in gpx.walk(only_points=True)]]))`;
  const [warning, points] = JSON.parse(execFileSync(process.env.LULL_PYTHON, ["-c", script, (await lull.exported("Route (GPX)")).path]));
  expect(warning).toContain("not for navigation");
  const rows = parseCsv((await lull.exported("Timetable (CSV)")).text);
  expect(rows.length).toBeGreaterThan(2);
  for (const { longitude, latitude, time } of rows) {
    expect(points).toContainEqual([expect.closeTo(Number(longitude), 4), expect.closeTo(Number(latitude), 4), Date.parse(time) / 1e3]);
  }
});

test("zoom keeps the place under the pointer, and the link keeps the view", async ({ lull, page }) => {
  await lull.open("t=0");
  const whole = await lull.stillPicture();
  await page.mouse.move(...(await lull.pixel([5, 5])));
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -400);
  await page.keyboard.up("Control");
  await expect(page).toHaveURL(/zoom=/);
  const link = new URLSearchParams(page.url());
  const [zoom, east] = [Number(link.get("zoom")), parseFloat(link.get("pan"))];
  expect((0.5 - east) * zoom).toBeCloseTo(0.5, 1);
  expect(await lull.stillPicture()).not.toBe(whole);
});

test.describe("a reader that dies", () => {
  test.use({ expectedErrors: /unreachable|panick/ });

  test("becomes a message, and the scene stays", async ({ lull, page }) => {
    const before = await lull.open();
    lull.site.edits[".js"] = (text) => text.replace(/(export function serve\(.*\) \{)/, "$1 self.addEventListener('message', () => { throw new Error('unreachable'); });");
    await page.locator("#file").setInputFiles(fixture("regular.grib2"));
    await expect(page.locator("#import-error")).toContainText("damaged");
    await lull.button("Cancel").click();
    expect(await lull.cost()).toBe(before);
  });
});

test("a cut-off file is named as such", async ({ lull, page }) => {
  await lull.open();
  await lull.openFile("cut.grib2", readFileSync(fixture("regular.grib2")).subarray(0, 500));
  await expect(page.locator("#import-error")).toContainText("cut off");
});

test.describe("with a service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the readers and the coastlines are fetched on first use, and then work offline", async ({ lull, page }) => {
    const late = () => lull.site.requests.filter((request) => /lull-formats|coast/.test(request));
    await lull.open();
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(late()).toEqual([]);
    const cost = await sail(lull, "regular.grib2");
    await expect.poll(late).toHaveLength(3);
    await lull.frames(30);
    await lull.open();
    lull.site.stop();
    await page.reload();
    await lull.cost();
    expect(await sail(lull, "regular.grib2")).toBe(cost);
  });
});
