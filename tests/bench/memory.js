// Peak memory on the paper's random scenario with seed 1.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { LULL, ROOT } from "../support/site.js";

/** N = 138 has ten times the states of N = 64. */
const GRIDS = [64, 138, 128, 256];

function figures([usual, tenfold, memory_7, memory_8]) {
  return { memory_7, memory_8, memory_growth: tenfold / usual / 10 };
}

/** A wasm memory never shrinks, so its size is its peak. */
async function wasmMegabytes(page) {
  const size = async () => (await (await import(`./${globalThis.eval("MODULE")}.js`)).default()).memory.buffer.byteLength / 1e6;
  return page.workers()[0].evaluate(size);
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
    peaks.push(await wasmMegabytes(lull.page));
  }
  // The changes repeat after 150, so whatever is added later is a leak.
  await lull.open("scene=paper&seed=1&d=6");
  await lull.page.evaluate(change, 150);
  const settled = await wasmMegabytes(lull.page);
  await lull.page.evaluate(change, 1000);
  return { ...figures(peaks), memory_after_1000: (await wasmMegabytes(lull.page)) / settled };
}

export function commandLineMemory() {
  const peak = (grid) => {
    const plan = [LULL, "plan", join(ROOT, "tests/fixtures/seed-1.json"), `--grid=${grid}`];
    const { status, stderr, error } = spawnSync("time", ["--format=%M", ...plan], { encoding: "utf8" });
    if (status !== 0) throw new Error(`GNU time could not run lull: ${error ?? stderr}`);
    return (Number(stderr) * 1024) / 1e6;
  };
  return figures(GRIDS.map(peak));
}
