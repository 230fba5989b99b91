import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "../support/lull.js";

const VIEWS = ["t=20", "panel=compare&d=4&resolution=multires", "panel=why&layer=arrows", "view=learn", "present=1", "scene=gate&steering=any&layer=cost&d=4", "view=study&study=any-heading&study-runs=8&study-n=12", "view=study&study-runs=60&study-n=12", "view=study&study=multires&study-runs=2"];

async function show(lull, settings) {
  await lull.visit(settings);
  if (settings.includes("view=study")) await expect(lull.button("Run again")).toBeVisible();
  else await lull.cost();
  if (settings === "view=learn") {
    await lull.button("Once").click();
    await lull.button("Show the answer").click();
  }
  await lull.frames(20);
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no serious violation in ${colorScheme}`, async ({ lull, page }) => {
    const check = async (where) => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`)), where).toEqual([]);
    };
    await page.emulateMedia({ colorScheme });
    for (const settings of VIEWS) {
      await show(lull, settings);
      await check(settings);
    }
    await lull.open("t=0");
    await lull.showMore();
    for (const name of ["Edit peaks", "Barriers", "Drive it yourself", "Share", "Help and keyboard shortcuts"]) {
      await lull.button(name).click();
      await check(name);
      await page.keyboard.press("Escape");
    }
    await lull.dropFile("one-frame.csv", "time,x,y,value\n0,0,0,1\n0,1,0,1\n0,0,1,1\n0,1,1,1\n");
    await expect(page.locator("#import-error")).not.toBeEmpty();
    await check("a table's preview");
  });
}

test("the map is described in words", async ({ lull }) => {
  await lull.open();
  await expect(lull.map).toHaveAccessibleDescription(/3 peaks.*from \(−9\.0, 0\.2\).*costs 1\.623\. Waits 6\.7 s/);
});

test("with reduced motion the page opens on a still picture of the longest wait", async ({ lull, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lull.open();
  await expect(lull.button("Play")).toBeVisible();
  expect(await lull.time()).toBeCloseTo(18.1 + 22.2 / 2, 0);
});

test("the listed shortcuts work", async ({ lull, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const first = await lull.open("n=21&t=0");
  await press("?");
  await expect(page.getByRole("dialog")).toContainText("Go to the next wait");
  await press("Escape", ".", ".", ",");
  expect(await lull.time()).toBe(1);
  await press("w");
  expect(await lull.time()).toBeGreaterThan(1);
  await press("3");
  await expect(page.locator("#layer")).toHaveValue("cost");
  await press("Space");
  await expect(lull.button("Pause")).toBeVisible();

  for (const keys of [["n"], ["m"], ["e", "a", "ArrowLeft", "Shift+ArrowUp", "+", "Escape"]]) {
    await press(...keys);
    expect(await lull.cost(), keys[0]).not.toBe(first);
    await press(...Array(Math.max(1, keys.length - 2)).fill("Control+z"));
    expect(await lull.cost(), keys[0]).toBe(first);
  }
  await lull.map.focus();
  await press("ArrowUp", "ArrowUp", "s", "ArrowRight", "g");
  expect(await lull.scenario()).toMatchObject({ start: [-9, 2], goal: [-8, 2] });
});

test("Tab reaches every control", async ({ lull, page }) => {
  await lull.open("t=0&wait=0.003");
  const controls = page.locator(":is(button:enabled, select, summary, #map, input:not([type=radio]), input:checked):visible");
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
