import { command, expect, parseCsv, test } from "../support/lull.js";

async function finish(lull, settings) {
  await lull.visit(`view=study&${settings}`);
  await expect(lull.button("Run again")).toBeVisible({ timeout: 100_000 });
  await lull.frames(20);
}

async function rows(lull) {
  return parseCsv((await lull.download(() => lull.button("Rows (CSV)").click())).text);
}

function expectSameRows(ours, native) {
  expect(ours.map(Object.keys)).toEqual(native.map(Object.keys));
  const differs = (index) => ([name, value]) => !name.endsWith("_ms") && !(Math.abs(value - native[index][name]) <= 1e-5 * Math.abs(value));
  expect(ours.flatMap((row, index) => Object.entries(row).filter(differs(index)))).toEqual([]);
}

test("the paper's study runs, and bears out its share", async ({ lull, page }) => {
  await finish(lull, "study-seed=2000");
  await expect(page.locator("#study-status")).toContainText("2000 runs in");
  await expect(page.locator("#claim-rows tr").first()).toContainText(/of 2000: ([6-9]|10)\.\d\s% \([\d.]+ to .*agrees/);
  await expect(page.locator("#claim-rows")).toContainText("differs");
  await expect(page.locator("#study-charts canvas")).toHaveCount(15);
});

for (const cores of [1, 5]) {
  test(`${cores} workers give the rows that the command line gives`, async ({ lull, page }) => {
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    let started = 0;
    page.on("worker", () => (started += 1));
    await lull.visit("view=study&study-runs=300&study-seed=77&study-n=20&study-wait=0,0.01");
    await expect(lull.button("Run again")).toBeVisible();
    expect(started).toBe(cores);
    expectSameRows(await rows(lull), parseCsv(command("study", "--csv", "--runs=300", "--seed=77", "--grid=20", "--wait=0,0.01")));
  });
}

test("the multiresolution study gives the command line's rows, and a row opens in Explore", async ({ lull, page }) => {
  await finish(lull, "study=multires&study-runs=4&study-model=paper");
  const found = await rows(lull);
  const order = (a, b) => a.seed.localeCompare(b.seed) || a.depth - b.depth;
  expectSameRows(found.sort(order), parseCsv(command("study", "--multires", "--csv", "--runs=4", "--model=paper")).sort(order));
  await page.locator("#three-peaks tr").first().click();
  await lull.expectCost(Number(found[0].multires));
});

test("Stop keeps the results so far", async ({ lull, page }) => {
  await lull.visit("view=study&study-runs=20000");
  await expect(page.locator("#study-status")).toContainText(/of 20000 runs, about \d+ s left/);
  await lull.button("Stop").click();
  await expect(page.locator("#study-status")).toContainText("Stopped after");
  const done = Number((await page.locator("#study-status").textContent()).match(/\d+/)[0]);
  expect(await rows(lull)).toHaveLength(done);
  await expect(page.locator("#claim-rows")).toContainText(`of ${done}`);
});

test("a row or a point opens that very scenario, and Back returns to the results", async ({ lull, page }) => {
  await lull.visit("view=study&study-runs=100");
  await lull.choose("study-preset", "waiting");
  await expect(page).toHaveURL(/study-n=32/);
  await expect(lull.button("Run again")).toBeVisible();
  const found = await rows(lull);
  const [largest] = found.sort((a, b) => a.optimal / a.no_wait - b.optimal / b.no_wait);
  await lull.button(`seed ${largest.seed}`).click();
  await lull.expectCost(Number(largest.optimal));
  await page.goBack();

  const chart = page.getByRole("img", { name: "By how much, and why" });
  await chart.scrollIntoViewIfNeeded();
  await lull.frames(20);
  const topDot = await chart.evaluate((canvas) => {
    const [top, { data }] = [28, canvas.getContext("2d").getImageData(0, 28, canvas.width, canvas.height)];
    const first = data.findIndex((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 45) / 4;
    return { x: first % canvas.width, y: top + first / canvas.width };
  });
  await chart.click({ position: topDot });
  await lull.expectCost(Number(largest.optimal));
});

test("a chart is exported as PNG and as SVG with named axes", async ({ lull }) => {
  await finish(lull, "study-runs=100&study-n=16");
  const save = (format) => lull.download(() => lull.button(`${format} of: By number of peaks (Fig 9)`).click());
  expect((await save("PNG")).bytes.toString("latin1", 1, 4)).toBe("PNG");
  expect((await save("SVG")).text).toMatch(/^<svg(?=.*peaks NP)(?=.*waiting pays)(?=.*<circle)/s);
});

test("bad ranges and too many runs get a message, and the results stay", async ({ lull, page }) => {
  await finish(lull, "study-runs=50&study-n=10");
  for (const [key, text, message] of [["study-runs", "1000000", /from 1 to 20000/], ["study-wait", "0.5 to 0.1", /wait/i], ["study-floor", "0 to 2", /floor/i]]) {
    await lull.type(key, text);
    await expect(lull.notice).toContainText(message);
    await expect(page.locator("#study-status")).toContainText("50 runs in");
  }
});
