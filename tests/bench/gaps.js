// How far the planners that are not exact are above the best route. No figure depends on the machine.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/site.js";
import { print } from "./table.js";

export function measureGaps(tables) {
  console.error("bench: gaps");
  return JSON.parse(execFileSync(join(ROOT, "target/release/examples/lull-bench"), ["gaps", ...tables], { stdio: ["ignore", "pipe", "inherit"] }));
}

export function printGaps(figures) {
  const gap = (key) => figures[`gap_${key}`]?.toFixed(2) ?? "";
  const row = (name, key, most) => {
    const mean = gap(`${key}_mean`) || gap(key);
    return [name, mean + (mean > most ? " MISSED" : ""), gap(`${key}_median`), gap(`${key}_worst`), gap(`${key}_three_peaks`), most ? `≤ ${most}` : ""];
  };
  const rows = (name, key, depths, most) => depths.map((depth) => row(`${name}, D = ${depth}`, `${key}_${depth}`, most));
  const tables = Object.keys(figures).flatMap((key) => key.match(/^gap_table_(.*)_5_mean$/)?.slice(1) ?? []);
  print([
    ["% above the optimum", "mean", "median", "worst", "three peaks", "target"],
    ...rows("paper", "paper", [4, 5, 6, 7]),
    ...rows("refined", "refined", [4, 5, 6, 7], 0.3),
    ...rows("refined, the opening scene", "storms", [5, 6, 7], 1),
    ...rows("refined, cheap waiting", "patient", [5, 6, 7], 3),
    ...tables.flatMap((name) => rows(`refined, ${name}`, `table_${name}`, [5, 6, 7], 3)),
  ]);
  print([
    ["any-heading, % above the best known", "mean", "median", "worst", "", "target"],
    row("the reference, the paper's weights", "reference_paper_6", 0.5),
    row("the reference, cheap waiting", "reference_cheap_6", 1),
    row("finer grids, the paper's weights", "steering_paper_6", 0.5),
    row("finer grids, cheap waiting", "steering_cheap_6", 1),
  ]);
}
