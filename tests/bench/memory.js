// Peak memory on the paper's random scenario with seed 1.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LULL, ROOT } from "../support/site.js";
import { openForecast } from "./made-up.js";

const SEED_1 = join(ROOT, "tests/fixtures/seed-1.json");
/** N = 138 has ten times the states of N = 64. */
const GRIDS = [64, 138, 128, 256];

function figures([usual, tenfold, memory_7, memory_8]) {
  return { memory_7, memory_8, memory_growth: tenfold / usual / 10 };
}

/** A wasm memory never shrinks, so its size is its peak. */
export function wasmMegabytes(worker) {
  return worker.evaluate(async () => (await (await import(`./${globalThis.eval("chosen")}.js`)).default()).memory.buffer.byteLength / 1e6);
}

async function plannersMegabytes({ page }) {
  return (await Promise.all(page.workers().map(wasmMegabytes))).reduce((sum, own) => sum + own);
}

/** Runs in the page: moves αw, αm and NP in turn, and lets each plan be drawn. */
async function change(times) {
  for (let index = 0; index < times; index++) {
    const slider = document.getElementById(["knob-wait", "knob-move", "knob-np"][index % 3]);
    slider.value = 1 + ((index * 7) % 50);
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do await new Promise(requestAnimationFrame);
    while (document.getElementById("verdict").ariaBusy === "true");
  }
}

export async function workerMemory(lull) {
  const peaks = [];
  for (const grid of GRIDS) {
    await lull.open(`scene=paper&seed=1&n=${grid}`);
    await lull.frames(60);
    peaks.push(await plannersMegabytes(lull));
  }
  // The changes repeat after 150, so whatever is added later is a leak.
  await lull.open("scene=paper&seed=1&d=6");
  await lull.page.evaluate(change, 150);
  const settled = await plannersMegabytes(lull);
  await lull.page.evaluate(change, 1000);
  return { ...figures(peaks), memory_after_1000: (await plannersMegabytes(lull)) / settled };
}

export async function forecastMemory(lull) {
  await openForecast(lull, 8);
  await lull.frames(120);
  return { memory_forecast_8: await plannersMegabytes(lull) };
}

const MEMBERS = [10, 100];
const ofMembers = ([few, many]) => ({ memory_10_members: few, memory_100_members: many, memory_members: many / few });

export async function membersMemory(lull) {
  const peaks = [];
  for (const members of MEMBERS) {
    await lull.open(`scene=paper&seed=1&d=6&error=0.3&update-at=20&members=${members}`);
    await lull.frames(60);
    peaks.push(await plannersMegabytes(lull));
  }
  return ofMembers(peaks);
}

export function membersMemoryNatively() {
  const scenario = JSON.parse(readFileSync(SEED_1, "utf8"));
  const file = join(ROOT, "target/bench/members.json");
  const peak = (members) => {
    writeFileSync(file, JSON.stringify({ ...scenario, field: { ...scenario.field, error: { size: 0.3, members } } }));
    return timed(LULL, "plan", file, "--grid=64", "--update-at=20").megabytes;
  };
  return ofMembers(MEMBERS.map(peak));
}

/** Runs a program, and gives its time, its peak memory and its output. */
export function timed(...command) {
  const began = performance.now();
  const { status, stdout, stderr, error } = spawnSync("time", ["--format=%M", ...command], { encoding: "utf8" });
  if (status !== 0) throw new Error(`GNU time could not run ${command[0]}: ${error ?? stderr}`);
  const kilobytes = Number(stderr.trim().split("\n").pop());
  return { seconds: (performance.now() - began) / 1e3, megabytes: (kilobytes * 1024) / 1e6, printed: stdout };
}

export function commandLineMemory() {
  return figures(GRIDS.map((grid) => timed(LULL, "plan", SEED_1, `--grid=${grid}`).megabytes));
}
