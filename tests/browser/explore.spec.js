import { readFileSync } from "node:fs";
import { expect, planNatively, test } from "../support/lull.js";

test("the first screen plays a trip with two waits, and fits without scrolling", { tag: "@quick" }, async ({ lull, page }) => {
  await lull.open();
  await expect(lull.verdict).toContainText(/It waits, and pays [2-9]\d\s% less/);
  await expect(page.locator("#bands .wait")).toHaveCount(2);
  const [picture, time] = [await lull.picture(), await lull.time()];
  await expect.poll(() => lull.time()).toBeGreaterThan(time + 1);
  expect(await lull.picture()).not.toBe(picture);
  const overflowing = await page.locator("html, #controls, #report").evaluateAll((all) => all.filter((part) => part.scrollHeight > part.clientHeight).map((part) => part.id));
  expect(overflowing).toEqual([]);
});

test("waits are drawn on the map and in the chart, and only where there are any", async ({ lull }) => {
  await lull.open("t=30");
  expect(await lull.waitingPixels()).toBeGreaterThan(1000);
  expect(await lull.waitingPixels("#cost-chart canvas")).toBeGreaterThan(100);
  const shaded = await lull.waitingPixels("#threat-chart canvas");
  await lull.open("scene=still&t=5");
  await expect(lull.verdict).toContainText("Waiting does not help here");
  expect(await lull.waitingPixels()).toBe(0);
  expect(shaded).toBeGreaterThan(10 * (await lull.waitingPixels("#threat-chart canvas")));
});

test("the wasm build gives every reference cost", { tag: "@quick" }, async ({ lull }) => {
  await lull.open();
  await lull.showMore();
  for (const { name, scenario, costs } of JSON.parse(readFileSync(new URL("../reference/uniform.json", import.meta.url)))) {
    await lull.dropFile(`${name}.json`, JSON.stringify(scenario));
    for (const [planner, cost] of Object.entries({ ...costs, astar: costs.optimal, dijkstra: costs.optimal })) {
      await lull.choose("vehicle", planner);
      await lull.expectCost(cost);
    }
  }
});

test("each slider changes the result, to what the command line finds", async ({ lull, page }) => {
  let before = await lull.open();
  await lull.showMore();
  for (const [name, position] of [["NP", "9"], ["αw", "50"], ["αm", "60"], ["Resolution D", "5"], ["αe", "80"], ["Floor", "50"]]) {
    await page.getByRole("slider", { name }).fill(position);
    expect(await lull.cost(), name).not.toBe(before);
    before = await lull.cost();
  }
  for (const [key, text] of [["speed", "1,5"], ["horizon", "40"], ["seed", "12"], ["n", "41"]]) {
    await lull.type(key, text);
    expect(await lull.cost(), key).not.toBe(before);
    before = await lull.cost();
  }
  await lull.expectCost(planNatively(await lull.scenario()).cost);
});

test("a fast drag builds no queue, and ends on the right plan", async ({ lull, page }) => {
  const expected = await lull.open("d=7&np=17");
  await lull.open("d=7");
  const requests = await page.getByRole("slider", { name: "NP" }).evaluate(async (slider) => {
    let requests = 0;
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      requests += 1;
      post.call(this, message);
    };
    for (let peaks = 60; peaks >= 17; peaks--) {
      slider.value = peaks;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    return requests;
  });
  expect(requests).toBeLessThanOrEqual(1);
  expect(await lull.cost()).toBe(expected);
});

test("long work shows progress, and gives way to a newer request", async ({ lull, page }) => {
  const expected = await lull.open("scene=paper&np=500&d=4");
  await lull.type("d", "8");
  await expect(page.locator("#busy")).toBeVisible();
  await lull.type("d", "4");
  expect(await lull.cost()).toBe(expected);
  await expect(page.locator("#busy")).toBeHidden();
});

test("the start and the goal are dragged on the map", { tag: "@quick" }, async ({ lull }) => {
  await lull.open("n=21");
  await lull.drag([-9, 0], [-7, 6]);
  await lull.drag([9, 0], [4, -8]);
  expect(await lull.scenario()).toMatchObject({ start: [-7, 6], goal: [4, -8] });
});

test("play, pause, step, scrub and the list of waits move the playhead", async ({ lull, page }) => {
  await lull.open("n=21&t=10");
  await lull.button("One step forward").click();
  expect(await lull.time()).toBe(11);
  await lull.button("One step back").click();
  const picture = await lull.picture();
  await page.locator("#time").fill("40");
  await expect(page.locator("#clock")).toHaveText("t = 40.0");
  expect(await lull.picture()).not.toBe(picture);

  const wait = page.locator("#waits button").last();
  const [duration, from] = (await wait.textContent()).match(/[\d.]+/g).map(Number);
  await wait.click();
  expect(await lull.time()).toBeCloseTo(from + duration / 2, 1);
  await lull.button("Play").click();
  await expect.poll(() => lull.time()).toBeGreaterThan(from + duration / 2);
  await lull.button("Pause").click();
  const paused = await lull.time();
  await lull.frames(5);
  expect(await lull.time()).toBe(paused);
});

test("the playback speed sets how far each frame goes", async ({ lull, page }) => {
  await page.clock.install();
  await lull.open("t=0");
  await page.clock.pauseAt(Date.now() + 60_000);
  const playASecond = async (rate) => {
    await lull.choose("rate", rate);
    await page.locator("#time").fill("0");
    await page.locator("#play").dispatchEvent("click");
    await page.clock.runFor(1000);
    return Number(await page.locator("#time").inputValue());
  };
  expect((await playASecond("2")) / (await playASecond("0.5"))).toBeCloseTo(4, 0);
});

test("every scene opens, and NP acts on it", async ({ lull }) => {
  await lull.open("panel=summary");
  for (const scene of ["three-peaks", "paper", "patient", "still", "storms"]) {
    await lull.choose("scene", scene);
    const cost = await lull.cost();
    await lull.type("np", "55");
    expect(await lull.cost(), scene).not.toBe(cost);
  }
});

test("a new field differs, and the search finds one where waiting pays", async ({ lull }) => {
  const first = await lull.open("scene=paper&seed=0");
  await lull.button("New field").click();
  expect(await lull.cost()).not.toBe(first);
  await expect(lull.verdict).toContainText("Waiting does not help here");
  await lull.button("Find one where waiting pays").click();
  await expect(lull.verdict).toContainText("It waits, and pays");
});

test("a bad value is named, and the scene stays", async ({ lull }) => {
  const cost = await lull.open("d=8");
  await lull.showMore();
  const refusals = [
    ["wait", "-1", /Wait cost αw must be a number from 0/],
    ["move", "<b>", /Move cost.*a number, not “<b>”/],
    ["np", "61", /NP.*from 1 to 60/],
    ["n", "257", /from 2 to 256/],
    ["horizon", "5", /horizon must be at least 17.961/],
    ["horizon", "5000", /limit of 100 million/],
    ["goal", "11, 0", /Goal.*on the map/],
  ];
  for (const [key, text, message] of refusals) {
    await lull.type(key, text);
    await expect(lull.notice).toContainText(message);
    expect(await lull.cost()).toBe(cost);
  }
});
