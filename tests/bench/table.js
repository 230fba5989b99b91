// The benchmark's figures beside their targets.

const atLeast = (least) => [`≥ ${least}`, (value) => value >= least];
const atMost = (most) => [`≤ ${most}`, (value) => value <= most];

const ROWS = [
  ...["paper_40", "paper_128", "cheap_waiting", "opening"].flatMap((workload) =>
    [["search", "the search alone"], ["plan", "scenario to plan"]].flatMap(([part, words]) => [
      [`${workload}_${part}_recurrence`, `${words}, against the plain recurrence (times as fast)`],
      [`${workload}_${part}_astar`, "… against A* with our bound"],
    ]),
  ),
  ["search_40", "against the paper's A*: search alone, N = 40", atLeast(700)],
  ["search_128", "search alone, N = 128", atLeast(5000)],
  ["field_128", "sampling the field, N = 128", atLeast(30)],
  ["native_field_128", "… natively", atLeast(80)],
  ["plan_40", "scenario to plan, N = 40", atLeast(100)],
  ["any_heading_64", "any heading, against A* in four directions, N = 64", atLeast(30)],
  ["study", "2000 runs, against the paper's A* for the optimum alone", atLeast(30)],
  ["study_seconds", "… in seconds"],
  ["sweep_over_stream", "the sweep's time over a streaming pass"],
  ["free_sweep_over_stream", "… where steps are free, so little is skipped"],
  ["drive_refined", "a refined drive against astar, D = 7", atLeast(10)],
  ["drive_paper", "a paper drive against astar", atLeast(10)],
  ["drive_8_ms", "a refined drive at D = 8, from the scenario, in ms"],
  ["waits_refined", "a refined drive's time with waits over without", atMost(1.3)],
  ["waits_paper", "the same for paper", atMost(1.3)],
  ["frames_wait", "frames from αw to the route, 95th percentile", atMost(2)],
  ["frames_move", "… from αm", atMost(2)],
  ["frames_np", "… from NP", atMost(2)],
  ["frames_steering", "… from the slowest of them, with any heading", atMost(4)],
  ["frames_7", "… to a first route at D = 7", atMost(3)],
  ["frames_8", "… at D = 8", atMost(3)],
  ["frames_exact_8", "… to the exact one at D = 8, median"],
  ["frames_drive_8", "… from NP to the end of a refined drive at D = 8, median"],
  ["fps_playing", "frames a second in 3-D, playing", atLeast(30)],
  ["fps_turning", "… and turning too", atLeast(30)],
  ["fps_playing_large", "… playing, presented at 1920 × 1080", atLeast(30)],
  ["fps_turning_large", "… and turning too", atLeast(30)],
  ["long_tasks", "main-thread tasks of over 50 ms, D = 3 to 8", atMost(0)],
  ["memory_7", "peak MB, D = 7", atMost(96)],
  ["memory_8", "peak MB, D = 8", atMost(80)],
  ["memory_after_1000", "memory after 1000 changes over before", atMost(1)],
  ["memory_growth", "memory per state at ten times the states", atMost(1)],
  ["growth_finer", "time per state at ten times: finer", atMost(1)],
  ["growth_longer", "… longer", atMost(1)],
  ["growth_to_limit", "… from N = 126 to the limit", atMost(1)],
  ["members_20", "20 members at D = 6, over one backward sweep and its field", atMost(25)],
  ["frames_update", "frames from the update's handle, 20 members of 20 peaks", atMost(4)],
  ["frames_update_fork", "… at the fork", atMost(4)],
  ["memory_members", "memory at 100 members over that at 10", atMost(2)],
  ["memory_100_members", "… in MB"],
  ["flow_paper", "any heading in four vortices, over the same in still air: the paper's weights, N = 64", atMost(4)],
  ["flow_cheap_waiting", "… cheap waiting", atMost(4)],
  ["frames_tide", "frames from the slowest slider to the route, 95th percentile: the tide", atMost(6)],
  ["frames_vortices", "… the four vortices", atMost(6)],
  ["fps_tide", "frames a second with streaks, playing: the tide", atLeast(30)],
  ["fps_vortices", "… the four vortices", atLeast(30)],
  ["fps_tide_tilted", "… the tide in 3-D", atLeast(30)],
  ["first_kb", "fetched before the first route, gzipped KB", atMost(750)],
  ["page_kb", "the whole page"],
];

export const figure = (value) => (value === undefined ? "" : String(Number(value.toPrecision(3))));

export function print(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  console.log(`\n${rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd()).join("\n")}`);
}

export function printTables(browser, native) {
  const row = ([key, meaning, [target, isMet] = ["", () => true]]) => {
    const cell = (value) => figure(value) + (isMet(value) ? "" : " MISSED");
    if (key.startsWith("native_")) return [key, meaning, "", cell(browser[key]), target];
    // Of the others, only memory has a target natively.
    return [key, meaning, cell(browser[key]), (/^memory_\d/.test(key) ? cell : figure)(native[key]), target];
  };
  print([["key", "meaning", "Chromium", "native", "target"], ...ROWS.filter(([key]) => key in browser).map(row)]);

  const times = (key) => [key, ...[browser, native].flatMap((side) => [side[`${key}_ms`], side[`${key}_rival_ms`]]).map(figure)];
  const timed = ROWS.map(([key]) => key).filter((key) => `${key}_ms` in browser);
  if (timed.length > 0) print([["ms for one", "Chromium", "its rival", "native", "its rival"], ...timed.map(times)]);
}
