// scripts/bench builds everything, and then runs this with its own arguments.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { DIST, ROOT } from "../support/site.js";
import { inChromium } from "./chromium.js";
import { measureGaps, printGaps } from "./gaps.js";
import { commandLineMemory, forecastMemory, membersMemory, membersMemoryNatively, workerMemory } from "./memory.js";
import { driveLatency, fileLatency, fineLatency, firstDownload, flows, latency, longTasks, spaceTime, steeringLatency, study, updateLatency } from "./page.js";
import { firstMotion } from "./start.js";
import { printTable } from "./table.js";

const [browser, native] = [{}, {}];

/** Runs a group of crates/bench in a worker, and then natively. */
async function inRust(group) {
  async function kernels({ page, site }) {
    await page.goto(site.url);
    const run = (name) => new Promise((resolve) => (new Worker("kernels-worker.js", { type: "module", name }).onmessage = ({ data }) => resolve(data)));
    const figures = JSON.parse(await page.evaluate(run, group));
    if (figures.error) throw new Error(`the kernels failed, or the two sides disagree: ${figures.error}`);
    return figures;
  }
  Object.assign(browser, await inChromium(join(ROOT, "target/bench"), kernels));
  Object.assign(native, JSON.parse(execFileSync(join(ROOT, "target/release/examples/lull-bench"), [group])));
}

async function inPage(...measures) {
  for (const measure of measures) Object.assign(browser, await inChromium(DIST, measure));
}

const GROUPS = {
  rivals: () => inRust("rivals"),
  async kernels() {
    await inRust("kernels");
    await inPage(study);
  },
  sliders: () => inPage(latency, steeringLatency, fineLatency, fileLatency, driveLatency),
  drawing: () => inPage(spaceTime, longTasks),
  async memory() {
    await inPage(workerMemory, forecastMemory);
    Object.assign(native, commandLineMemory());
  },
  download: () => inPage(firstDownload, firstMotion),
  async flows() {
    await inRust("flows");
    await inPage(flows);
  },
  async members() {
    await inRust("members");
    await inPage(updateLatency, membersMemory);
    Object.assign(native, membersMemoryNatively());
  },
};

const { json, only } = parseArgs({ options: { json: { type: "boolean" }, only: { type: "string" } } }).values;
for (const name of only?.split(",") ?? Object.keys(GROUPS)) await GROUPS[name]();
if (!only) Object.assign(native, measureGaps([]));

console.log(`${cpus().length} × ${cpus()[0].model}, Chromium ${browser.chromium}`);
printTable(browser, native);
if (!only) printGaps(native);
if (json) console.log(JSON.stringify({ ...browser, native }));
