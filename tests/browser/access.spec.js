import { expect, test } from "../support/lull.js";

const VIEWS = [
  "t=20",
  "panel=compare&d=4&resolution=multires",
  "panel=why&layer=arrows",
  "panel=when&layer=corridor&arrive-by=40&tilt=70",
  "d=3&search=no-wait&beside=sweep&search-step=9",
  "view=learn",
  "scene=truck&express=60",
  "present=1",
  "scene=gate&steering=any&layer=cost&d=4",
  "view=study&study=any-heading&study-runs=8&study-n=12",
  "view=study&study-runs=60&study-n=12",
  "view=study&study=multires&study-runs=2",
];

async function show(lull, settings) {
  await lull.visit(settings);
  if (settings.includes("view=study")) await expect(lull.button("Run again")).toBeVisible();
  else await lull.cost();
  if (settings === "view=learn") {
    await lull.button("Never").click();
    await lull.button("Show the answer").click();
  }
  await lull.frames(20);
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no violation in ${colorScheme}`, async ({ lull, page }) => {
    await page.emulateMedia({ colorScheme });
    for (const settings of VIEWS) {
      await show(lull, settings);
      await lull.expectAccessible(settings);
    }
    await lull.open("t=0");
    await lull.showMore();
    const tools = ["Edit peaks", "Barriers", "Drive it yourself", "Make a sequence of scenes"];
    for (const name of [...tools, "Share", "Help"]) {
      await (tools.includes(name) ? lull.tool(name) : lull.button(name).click());
      await lull.expectAccessible(name);
      await lull.press("Escape");
    }
    await lull.dropFile("one-frame.csv", "time,x,y,value\n0,0,0,1\n0,1,0,1\n0,0,1,1\n0,1,1,1\n");
    await expect(page.locator("#import-error")).not.toBeEmpty();
    await lull.expectAccessible("a table's preview");
  });
}

test("the map is described in words", async ({ lull }) => {
  await lull.open();
  await expect(lull.map).toHaveAccessibleDescription(/3 peaks.*from \(−9\.0, 0\.2\).*pays 1\.623\. Waits 6\.7 s/);
});

test("with reduced motion the page opens on a still picture of the longest wait", async ({ lull, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lull.open();
  await expect(lull.button("Play")).toBeVisible();
  expect(await lull.time()).toBeCloseTo(18.1 + 22.2 / 2, 0);
});

test("the listed shortcuts work", async ({ lull, page }) => {
  const first = await lull.open("n=21&t=0");
  await lull.press("?");
  await expect(page.getByRole("dialog")).toContainText("Go to the next wait");
  await lull.press("Escape", ".", ".", ",");
  expect(await lull.time()).toBe(1);
  await lull.press("w");
  expect(await lull.time()).toBeGreaterThan(1);
  await lull.press("3");
  await expect(page.locator("#layer")).toHaveValue("cost");
  await lull.press("Space");
  await expect(lull.button("Pause")).toBeVisible();

  for (const keys of [["n"], ["m"], ["e", "a", "ArrowLeft", "Shift+ArrowUp", "+", "Escape"]]) {
    await lull.press(...keys);
    expect(await lull.cost(), keys[0]).not.toBe(first);
    await lull.press(...Array(Math.max(1, keys.length - 2)).fill("Control+z"));
    expect(await lull.cost(), keys[0]).toBe(first);
  }
  await lull.map.focus();
  await lull.press("ArrowUp", "ArrowUp", "s", "ArrowRight", "g");
  expect(await lull.scenario()).toMatchObject({ start: [-9, 2], goal: [-8, 2] });
});

test("Tab reaches every control", async ({ lull, page }) => {
  await lull.open("t=0&wait=0.003");
  const controls = page.locator(":is(a[href], button:enabled, select, summary, #map, input:not([type=radio]), input:checked):visible");
  await page.evaluate(() => addEventListener("focusin", ({ target }) => (target.wasReached = true)));
  for (let presses = (await controls.count()) + 2; presses > 0; presses--) await page.keyboard.press("Tab");
  expect(await controls.evaluateAll((all) => all.filter((control) => !control.wasReached).map((control) => control.outerHTML))).toEqual([]);
});

test.describe("at 390 px", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("no view scrolls sideways", async ({ lull, page }) => {
    for (const settings of VIEWS) {
      await show(lull, settings);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), settings).toBe(390);
    }
  });

  test("the map stays in view while any slider is in use", async ({ lull, page }) => {
    await lull.open("t=0");
    await lull.showMore();
    for (const slider of await page.locator("#controls input[type=range]:visible").all()) {
      await slider.focus();
      const [map, knob] = [await lull.map.boundingBox(), await slider.boundingBox()];
      expect(map.y).toBeGreaterThanOrEqual(0);
      expect(knob.y).toBeGreaterThan(map.y + map.height);
    }
  });

  test("a finger drags the goal", async ({ lull, page }) => {
    await lull.open("n=21");
    const session = await page.context().newCDPSession(page);
    for (const [type, ...places] of [["touchStart", [9, 0]], ["touchMove", [7, -3]], ["touchMove", [5, -6]], ["touchEnd"]]) {
      const touchPoints = (await Promise.all(places.map((place) => lull.pixel(place)))).map(([x, y]) => ({ x, y }));
      await session.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    expect((await lull.scenario()).goal).toEqual([5, -6]);
  });
});

test("canvases stay sharp and the pointer accurate through a change of pixel ratio or size", async ({ lull, page }) => {
  await lull.open("n=101&t=0");
  const session = await page.context().newCDPSession(page);
  for (const [deviceScaleFactor, width, height] of [[1, 1366, 768], [1.5, 1366, 768], [2, 1366, 768], [2, 1100, 700], [1.25, 1920, 1080]]) {
    await session.send("Emulation.setDeviceMetricsOverride", { deviceScaleFactor, width, height, mobile: false });
    await lull.frames(5);
    const misfits = await page.locator("canvas:visible").evaluateAll((all, ratio) => all.map((canvas) => Math.abs(canvas.width - canvas.getBoundingClientRect().width * ratio)), deviceScaleFactor);
    expect(misfits).toHaveLength(3);
    expect(Math.max(...misfits)).toBeLessThanOrEqual(0.5);
    await page.mouse.move(0, 0);
    await page.mouse.move(...(await lull.pixel([7.4, -8.2])));
    await expect(page.locator("#probe-title")).toContainText("(7.4, −8.2)");
  }
});
