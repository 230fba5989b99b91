// `scripts/bench --forecasts`: a regional trip through a global file, at a usual size and at ten times that.
import { statSync } from "node:fs";
import { DIST, LULL } from "../support/site.js";
import { inChromium } from "./chromium.js";
import { PYTHON, globalForecast } from "./global-forecast.js";
import { timed, wasmMegabytes } from "./memory.js";
import { figure, print } from "./table.js";

const FILES = [["nc", 18], ["nc", 180], ["grib2", 24], ["grib2", 240]];
const [START, GOAL] = ["3,54", "8,58"];
/** The region of the map around that trip. */
const REGION = ["0", "12", "52", "60"];

/** From the trip's being typed in the preview until the file has been read for it. */
const inPage = (path) => async function forecast(lull) {
  const { page } = lull;
  await lull.open("t=0");
  await page.locator("#file").setInputFiles(path);
  let megabytes = 0;
  // The reader's worker is ended once it has answered, so it is asked between its reports.
  const watch = setInterval(async () => {
    for (const worker of page.workers()) megabytes = Math.max(megabytes, await wasmMegabytes(worker).catch(() => 0));
  }, 20);
  for (const [key, text] of [["start", START], ["goal", GOAL]]) {
    await page.locator(`#import-${key}`).fill(text, { timeout: 120_000 });
    await page.keyboard.press("Enter");
  }
  const began = performance.now();
  await page.getByRole("button", { name: "Plan through it" }).click({ timeout: 120_000 });
  // The button can be pressed while the file is still being read. The preview closes only once it has been.
  await page.locator("#import").waitFor({ state: "hidden", timeout: 120_000 });
  clearInterval(watch);
  return { seconds: (performance.now() - began) / 1e3, megabytes };
};

const best = (run) => [run(), run(), run()].reduce((a, b) => (a.seconds < b.seconds ? a : b));
const rows = [];
for (const [format, frames] of FILES) {
  const path = globalForecast(format, frames);
  const lull = best(() => timed(LULL, "plan", "--table", path, "--start", START, "--goal", GOAL, "--speed", "60", "--grid", "64"));
  const xarray = best(() => {
    const { printed, megabytes } = timed(...PYTHON, "read", path, ...REGION);
    return { seconds: Number(printed), megabytes };
  });
  const page = await inChromium(DIST, inPage(path));
  const figures = [statSync(path).size / 1e6, ...[lull, xarray, page].flatMap((side) => [side.seconds, side.megabytes])];
  rows.push([format, ...[...figures, xarray.seconds / lull.seconds].map(figure)]);
}
print([["format", "file MB", "lull s", "MB", "xarray s", "MB", "page s", "MB", "times as fast as xarray"], ...rows]);
