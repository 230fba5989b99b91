// `scripts/bench --beside COMMIT` builds both pages, and then runs this with the other one's folder.
import { DIST } from "../support/site.js";
import { inChromium } from "./chromium.js";
import { driveLatency, fineLatency, firstDownload, latency } from "./page.js";
import { figure, print } from "./table.js";

const ROUNDS = 4;

const sides = [process.argv[2], DIST].map((folder) => ({ folder, rounds: [] }));
for (let round = 0; round < ROUNDS; round++) {
  // They take turns to go first, so that both meet any change in the machine's speed.
  for (const side of round % 2 ? sides.toReversed() : sides) {
    const figures = {};
    for (const measure of [latency, fineLatency, driveLatency, firstDownload]) Object.assign(figures, await inChromium(side.folder, measure));
    side.rounds.push(figures);
  }
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[ROUNDS / 2 - 1] + sorted[ROUNDS / 2]) / 2;
}

function row(key) {
  const [then, now] = sides.map(({ rounds }) => median(rounds.map((round) => round[key])));
  return [key, figure(then), figure(now), (now / then).toFixed(3)];
}

print([[`median of ${ROUNDS} rounds`, "that commit", "this tree", "ratio"], ...["frames_wait", "frames_move", "frames_np", "frames_7", "frames_8", "frames_exact_8", "frames_drive_8", "first_kb", "page_kb"].map(row)]);
