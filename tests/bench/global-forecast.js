// The made-up global forecasts of the benchmark, which are written once and kept.
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/site.js";
import { timed } from "./memory.js";

const FOLDER = join(ROOT, "target/forecasts");
export const PYTHON = [process.env.LULL_PYTHON, join(ROOT, "tests/bench/forecasts.py")];

export function globalForecast(format, frames) {
  const [path, partial] = [`${frames}`, "partial"].map((name) => join(FOLDER, `${name}.${format}`));
  mkdirSync(FOLDER, { recursive: true });
  if (!existsSync(path)) {
    timed(...PYTHON, "write", partial, String(frames));
    renameSync(partial, path);
  }
  return path;
}
