// scripts/bench builds everything, and then runs this.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { DIST, ROOT } from "../support/site.js";
import { inChromium } from "./chromium.js";
import { measureGaps, printGaps } from "./gaps.js";
import { commandLineMemory, workerMemory } from "./memory.js";
import { firstDownload, latency, longTasks, pageKilobytes, spaceTime, steeringLatency, study } from "./page.js";
import { printTables } from "./table.js";

async function kernels({ page, site }) {
  await page.goto(site.url);
  const run = () => new Promise((resolve) => (new Worker("kernels-worker.js", { type: "module" }).onmessage = ({ data }) => resolve(data)));
  const figures = JSON.parse(await page.evaluate(run));
  if (figures.error) throw new Error(`the kernels failed, or the two sides disagree: ${figures.error}`);
  return figures;
}

const browser = await inChromium(join(ROOT, "target/bench"), kernels);
for (const measure of [study, latency, steeringLatency, spaceTime, longTasks, workerMemory, firstDownload]) Object.assign(browser, await inChromium(DIST, measure));
browser.study = (2000 * browser.plan_40_rival_ms) / 1e3 / browser.study_seconds;
browser.page_kb = pageKilobytes(DIST);

console.error("bench: native");
const native = { ...JSON.parse(execFileSync(join(ROOT, "target/release/examples/lull-bench"))), ...commandLineMemory(), ...measureGaps([]) };

console.log(`${cpus().length} × ${cpus()[0].model}, Chromium ${browser.chromium}`);
printTables(browser, native);
printGaps(native);
if (process.argv.includes("--json")) console.log(JSON.stringify({ ...browser, native }));
