// How the release page feels: its size, its delay, its longest task, and the study's time.
import { kilobytes } from "../support/site.js";
import { openArray, openForecast } from "./made-up.js";

const FRAME_MS = 1000 / 60;
/** Each slider's key, the first position that it is moved to, and how many follow. */
const SLIDERS = [["wait", 10, 20], ["move", 40, 20], ["np", 19, 3]];

export async function firstDownload(lull) {
  return { first_kb: kilobytes(lull.site.folder, await lull.firstFiles()), page_kb: kilobytes(lull.site.folder) };
}

/** Runs in the page: the frames in a second, over some seconds, with a key pressed on the map in each if one is given. */
async function frameRate(key) {
  const [map, started] = [document.getElementById("map"), await new Promise(requestAnimationFrame)];
  for (let count = 1; ; count++) {
    if (key) map.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    const elapsed = (await new Promise(requestAnimationFrame)) - started;
    if (elapsed > 5000) return (1000 * count) / elapsed;
  }
}

export async function spaceTime(lull) {
  const figures = {};
  for (const [name, settings, size] of [["", "", [1366, 768]], ["_large", "&present=1", [1920, 1080]]]) {
    await lull.page.setViewportSize({ width: size[0], height: size[1] });
    await lull.open(`tilt=70${settings}`);
    await lull.map.focus();
    if (!name) figures.fps_playing = await lull.page.evaluate(frameRate);
    figures[`fps_turning${name}`] = await lull.page.evaluate(frameRate, "ArrowRight");
  }
  return figures;
}

/** Runs in the page: the milliseconds from each slider event to the end of the frame that draws its first route, or else its exact one. */
async function delays({ key, positions, isExact }) {
  const [slider, found] = [document.getElementById(`knob-${key}`), []];
  // One more peak may leave the cost as it is, but the description counts them.
  const drawn = () => document.getElementById("map").dataset.cost + document.getElementById("map-description").textContent;
  const isBusy = () => document.getElementById("verdict").ariaBusy === "true";
  for (const [index, position] of positions.entries()) {
    // The pauses spread the events over the frame.
    await new Promise((resolve) => setTimeout(resolve, 40 + ((index * 7) % 17)));
    const [before, started] = [drawn(), performance.now()];
    slider.value = position;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    do await new Promise(requestAnimationFrame);
    while (drawn() === before || (isExact && isBusy()));
    found.push(performance.now() - started);
    while (isBusy()) await new Promise(requestAnimationFrame);
  }
  return found.sort((a, b) => a - b);
}

/** A slider's delay in frames, at a percentile of some moves. */
async function frames(lull, settings, [key, first, count], { moves = 100, percentile = 95, isExact = false } = {}) {
  await lull.open(`scene=patient&d=6&np=20${settings}`);
  const positions = Array.from({ length: moves }, (_, index) => first + (index % count));
  return (await lull.page.evaluate(delays, { key, positions, isExact }))[Math.ceil((moves * percentile) / 100) - 1] / FRAME_MS;
}

/** Each figure is that of the slower of αm and NP. */
export async function fineLatency(lull) {
  const slower = async (settings, options) => Math.max(await frames(lull, settings, SLIDERS[1], options), await frames(lull, settings, SLIDERS[2], options));
  return {
    frames_7: await slower("&d=7", { moves: 60 }),
    frames_8: await slower("&d=8", { moves: 60 }),
    frames_exact_8: await slower("&d=8", { moves: 21, percentile: 50, isExact: true }),
  };
}

/** From αm to a first route, and for the forecast at D = 8 to the exact one. An array has no draft. */
export async function fileLatency(lull) {
  const [figures, positions] = [{}, Array.from({ length: 60 }, (_, index) => 40 + (index % 20))];
  for (const [kind, open] of [["array", openArray], ["forecast", openForecast]]) {
    for (const depth of [6, 7, 8]) {
      await open(lull, depth);
      figures[`frames_${kind}_${depth}`] = (await lull.page.evaluate(delays, { key: "move", positions }))[56] / FRAME_MS;
    }
  }
  const exact = await lull.page.evaluate(delays, { key: "move", positions: positions.slice(0, 21), isExact: true });
  return { ...figures, frames_exact_forecast_8: exact[10] / FRAME_MS };
}

export async function latency(lull) {
  const figures = {};
  for (const slider of SLIDERS) figures[`frames_${slider[0]}`] = await frames(lull, "", slider);
  return figures;
}

/** That of the slowest slider. */
export async function steeringLatency(lull) {
  const found = [];
  for (const slider of SLIDERS) found.push(await frames(lull, "&steering=any", slider));
  return { frames_steering: Math.max(...found) };
}

/** From a move of NP to the cost of the whole drive. */
export async function driveLatency(lull) {
  const options = { moves: 5, percentile: 50, isExact: true };
  return { frames_drive_8: await frames(lull, "&d=8&resolution=multires", SLIDERS[2], options) };
}

/** The update moves by more than a step each time, and stays early enough to change the cost. */
export async function updateLatency(lull) {
  const [figures, positions] = [{}, Array.from({ length: 100 }, (_, index) => 4 + ((index * 7) % 24))];
  for (const [name, settings] of [["frames_update", "scene=patient&np=20&error=0.3&update-at=1"], ["frames_update_fork", "scene=fork"]]) {
    await lull.open(settings);
    figures[name] = (await lull.page.evaluate(delays, { key: "update-at", positions }))[94] / FRAME_MS;
  }
  return figures;
}

/** For each scene with a flow: the delay of its slowest slider, and the frame rate of its streaks. */
export async function flows(lull) {
  const figures = {};
  for (const [scene, sliders] of [["tide", [["flow", 35, 25], ["wait", 25, 20], ["move", 50, 20]]], ["vortices", [["flow", 35, 25], ["move", 70, 20]]]]) {
    await lull.open(`scene=${scene}`);
    figures[`fps_${scene}`] = await lull.page.evaluate(frameRate);
    figures[`frames_${scene}`] = 0;
    for (const [key, first, count] of sliders) {
      await lull.open(`scene=${scene}`);
      const found = await lull.page.evaluate(delays, { key, positions: Array.from({ length: 100 }, (_, index) => first + (index % count)) });
      figures[`frames_${scene}`] = Math.max(figures[`frames_${scene}`], found[94] / FRAME_MS);
    }
  }
  await lull.open("scene=tide&tilt=60");
  return { ...figures, fps_tide_tilted: await lull.page.evaluate(frameRate) };
}

async function dragThereAndBack(page, key) {
  const { x, y, width, height } = await page.locator(`#knob-${key}`).boundingBox();
  await page.mouse.move(x + 0.2 * width, y + height / 2);
  await page.mouse.down();
  for (const share of [0.8, 0.3]) await page.mouse.move(x + share * width, y + height / 2, { steps: 25 });
  await page.mouse.up();
}

/** The browser reports only tasks of over 50 ms. */
export async function longTasks(lull) {
  const found = [];
  for (const resolution of ["uniform", "multires"]) {
    for (let depth = 3; depth <= 8; depth++) {
      await lull.open(`scene=patient&d=${depth}&resolution=${resolution}`);
      await lull.page.evaluate(() => {
        window.longTasks = [];
        new PerformanceObserver((list) => window.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
      });
      await lull.frames(90);
      for (const key of ["wait", "np"]) await dragThereAndBack(lull.page, key);
      await lull.cost();
      found.push(...(await lull.page.evaluate(() => window.longTasks)));
    }
  }
  return { long_tasks: found.length, longest_task_ms: Math.max(0, ...found) };
}

export async function study(lull) {
  await lull.visit("view=study");
  const finished = () => document.getElementById("study-status").textContent.match(/2000 runs in ([\d.]+) s/)?.[1];
  return { study_seconds: Number(await (await lull.page.waitForFunction(finished, null, { polling: 250 })).jsonValue()) };
}
