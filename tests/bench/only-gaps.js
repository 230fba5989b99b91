// `scripts/bench --gaps` builds the benchmark, and then runs this with the tables.
import { measureGaps, printGaps } from "./gaps.js";

printGaps(measureGaps(process.argv.slice(2)));
