// `scripts/bench --coast`: the time from a typed trip to its route, by sea and by air.
import { DIST, LULL } from "../support/site.js";
import { inChromium } from "./chromium.js";
import { globalForecast } from "./global-forecast.js";
import { timed } from "./memory.js";
import { figure, print } from "./table.js";

const TRIPS = [
  ["round Rügen", "13.1,54.6", "13.9,54.3"],
  ["round Brittany", "-2.02,48.7", "-3.4,47.6"],
  ["round Cornwall", "-5,50.6", "-4.15,50.3"],
  ["Brest to Lisbon", "-4.49,48.39", "-9.14,38.72"],
];
const PLANNERS = ["optimal", "any-heading"];
const RUNS = 5;
const FORECAST = globalForecast("grib2", 24);

/** The median seconds by air and by sea. They take turns, so that a swing in the machine's speed reaches both. */
async function medians(secondsBy) {
  const [air, sea] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    air.push(await secondsBy("air"));
    sea.push(await secondsBy("sea"));
  }
  return [air, sea].map((times) => times.sort((a, b) => a - b)[Math.floor(RUNS / 2)]);
}

async function secondsInPage(lull, start, goal, by) {
  const { page } = lull;
  await lull.open("t=0");
  await page.locator("#file").setInputFiles(FORECAST);
  await page.locator("#import-by").selectOption(by);
  await page.locator("#import-start").fill(start);
  await lull.press("Enter");
  // The file is read for the start alone meanwhile, as it is while a person types the goal.
  await page.waitForTimeout(1500);
  await page.locator("#import-goal").fill(goal);
  const began = performance.now();
  await lull.press("Enter");
  await page.waitForFunction(() => !document.getElementById("import-use").disabled);
  await page.locator("#import-use").dispatchEvent("click");
  await page.waitForFunction(() => location.hash.includes("table=") && document.getElementById("verdict").ariaBusy === "false");
  return (performance.now() - began) / 1e3;
}

const rows = [];
for (const [name, start, goal] of TRIPS) {
  const row = (where, [air, sea]) => rows.push([name, where, ...[air, sea, sea / air].map(figure)]);
  for (const planner of PLANNERS) {
    const flags = ["--table", FORECAST, `--start=${start}`, `--goal=${goal}`, "--planner", planner];
    row(`lull, ${planner}`, await medians((by) => timed(LULL, "plan", ...flags, "--by", by).seconds));
  }
  const { times } = await inChromium(DIST, async function coast(lull) {
    return { times: await medians((by) => secondsInPage(lull, start, goal, by)) };
  });
  row("the page", times);
}
print([["trip", "where", "by air, s", "by sea, s", "ratio"], ...rows]);
