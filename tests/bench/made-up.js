// Opens a made-up forecast or array in the page. Both have storms that drift across the trip, so that waiting pays.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/site.js";

/** From 0 to 1, where x, y and t each run from 0 to 1. */
const storms = (x, y, t) => Math.max(0, Math.sin(14 * x + 3 * y) * Math.cos(9 * (y - t) + 2 * x)) ** 2;

async function planThrough(lull, name, contents) {
  const folder = join(ROOT, "target/bench");
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), contents);
  await lull.open();
  await lull.page.locator("#file").setInputFiles(join(folder, name));
  await lull.button("Plan through it").click({ timeout: 120_000 });
  await lull.page.locator("#scene option:checked", { hasText: name }).waitFor({ state: "attached" });
  await lull.cost();
}

/** 25 hours of rain on 120 × 120 points of longitude and latitude, planned at some D. */
export async function openForecast(lull, depth) {
  const rows = ["time,lon,lat,rain (mm/h)"];
  for (let hour = 0; hour < 25; hour++) {
    const time = new Date(Date.UTC(2025, 2, 4, hour)).toISOString();
    for (let j = 0; j < 120; j++) {
      for (let i = 0; i < 120; i++) rows.push([time, 3 + i / 25, 50 + j / 40, (30 * storms(i / 119, j / 119, hour / 24)).toFixed(2)].join());
    }
  }
  await planThrough(lull, "forecast.csv", rows.join("\n"));
  await lull.page.locator("#knob-d").fill(String(depth));
  await lull.cost();
}

/** An array that is as wide as a grid at some D, with over twice the steps that it takes to cross. */
export async function openArray(lull, depth) {
  const [side, steps] = [2 ** depth, depth < 8 ? 300 : 600];
  const header = `{'descr': '<f4', 'fortran_order': False, 'shape': (${steps}, ${side}, ${side}), }`.padEnd(117) + "\n";
  const value = (_, at) => 5 * storms((at % side) / side, ((at >> depth) % side) / side, (at >> (2 * depth)) / steps);
  const values = new Float32Array(steps * side * side).map(value);
  await planThrough(lull, "array.npy", Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(values.buffer)]));
}
