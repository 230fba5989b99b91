// The benchmark's figures beside their targets.

const atLeast = (least) => [`≥ ${least}`, (value) => value >= least];
const atMost = (most) => [`≤ ${most}`, (value) => value <= most];

/** Each workload, and the least that its search should gain on the plain recurrence in Chromium. Natively that is always 5. */
const WORKLOADS = { cheap_waiting_64: 3, cheap_waiting_128: 3, paper_40: 5, paper_128: 5 };

/** Each row is a key, its meaning, its target in Chromium, and its target natively. */
const ROWS = [
  ...Object.entries(WORKLOADS).flatMap(([workload, least]) => [
    [`${workload}_search_recurrence`, "the search, against the plain recurrence (times as fast)", atLeast(least), atLeast(5)],
    [`${workload}_search_recurrence_limit`, "… if it only read the states that the bound leaves in"],
    [`${workload}_search_astar`, "the search, against A* with our bound", atLeast(25), atLeast(25)],
    [`${workload}_search_astar_limit`, "… if it only read those states"],
    [`${workload}_search_ms`, "the search's milliseconds"],
    [`${workload}_left_in`, "the share of the recurrence's states that the bound leaves in"],
    [`${workload}_plan_recurrence`, "scenario to plan, against the plain recurrence"],
  ]),
  ["plan_40", "scenario to plan, against the paper's A*, N = 40"],
  ["plan_40_ms", "… its milliseconds"],
  ["study_seconds", "the study's 2000 runs, in seconds"],
  ["frames_wait", "frames from αw to a first route, 95th percentile", atMost(3)],
  ["frames_move", "… from αm", atMost(3)],
  ["frames_np", "… from NP", atMost(3)],
  ["frames_7", "… at D = 7", atMost(3)],
  ["frames_8", "… at D = 8", atMost(3)],
  ["frames_forecast_6", "… through a forecast", atMost(3)],
  ["frames_forecast_7", "… at D = 7", atMost(3)],
  ["frames_forecast_8", "… at D = 8", atMost(3)],
  ["frames_array_6", "… through an array of 300 × 64 × 64", atMost(3)],
  ["frames_array_7", "… of 300 × 128 × 128", atMost(3)],
  ["frames_array_8", "… of 600 × 256 × 256", atMost(3)],
  ["frames_steering", "… from the slowest slider, with any heading", atMost(4)],
  ["frames_exact_8", "frames to the exact route at D = 8, median", atMost(6)],
  ["frames_exact_forecast_8", "… through a forecast", atMost(6)],
  ["frames_drive_8", "… from NP to the end of a refined drive at D = 8, median", atMost(50)],
  ["first_motion_seconds", "seconds from the address to a moving vehicle, at 10 Mbit/s and 40 ms", atMost(1.5)],
  ["fps_playing", "frames a second in 3-D, playing", atLeast(30)],
  ["fps_turning", "… and turning too", atLeast(30)],
  ["fps_turning_large", "… and presented at 1920 × 1080", atLeast(30)],
  ["long_tasks", "main-thread tasks of over 50 ms, D = 3 to 8", atMost(0)],
  ["memory_7", "peak MB, D = 7", atMost(96), atMost(96)],
  ["memory_8", "peak MB, D = 8", atMost(80), atMost(80)],
  ["memory_forecast_8", "… with a forecast", atMost(80)],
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

export function printTable(browser, native) {
  const cell = (value, [target, isMet] = []) => figure(value) + (target && value !== undefined ? ` (${target}${isMet(value) ? "" : ", MISSED"})` : "");
  const row = ([key, meaning, inBrowser, natively]) => [key, meaning, cell(browser[key], inBrowser), cell(native[key], natively)];
  print([["key", "meaning", "Chromium (target)", "native (target)"], ...ROWS.filter(([key]) => key in browser).map(row)]);
}
