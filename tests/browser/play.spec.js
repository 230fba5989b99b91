import { expect, planNatively, test } from "../support/lull.js";

const near = (value) => expect.closeTo(value, 1);

test("a peak is added, moved, sent, resized and deleted, with undo and redo", async ({ lull, page }) => {
  const original = await lull.open("scene=still&d=5");
  const added = async () => (await lull.scenario()).field.peaks[3];
  await lull.tool("Edit peaks");
  await lull.frames();
  await page.mouse.dblclick(...(await lull.pixel([0, 5])));
  await lull.drag([0, 5], [-1, 2]);
  expect((await added()).from).toMatchObject({ x: near(-1), y: near(2) });
  await lull.drag([-1, -4], [6, 0]);
  expect(await added()).toMatchObject({ from: { x: near(-1) }, to: { x: near(6), y: near(0) } });
  await lull.drag([0.2, 3.2], [1.5, 5]);
  expect((await added()).from).toMatchObject({ sigma_x: near(2.5), sigma_y: near(3) });
  const edited = await lull.cost();
  expect(edited).not.toBe(original);

  await lull.button("Delete it").click();
  expect(await lull.cost()).toBe(original);
  await lull.button("Undo").click();
  expect(await lull.cost()).toBe(edited);
  await lull.button("Undo").click();
  expect((await added()).from.sigma_x).toBe(1.2);
  await lull.button("Redo").click();
  expect(await lull.cost()).toBe(edited);
});

test("the route follows a peak while it is still held", async ({ lull, page }) => {
  const before = await lull.open("scene=still&d=5");
  await lull.tool("Edit peaks");
  await lull.frames();
  await page.mouse.move(...(await lull.pixel([-4, -2])));
  await page.mouse.down();
  await page.mouse.move(...(await lull.pixel([-4, -8])));
  expect(await lull.cost()).toBeLessThan(before);
});

test("driving the optimal route by keyboard matches the optimum", async ({ lull, page }) => {
  await lull.open("d=4");
  const { path } = planNatively(await lull.scenario());
  const keys = { "1,0": "ArrowRight", "-1,0": "ArrowLeft", "0,1": "ArrowUp", "0,-1": "ArrowDown", "0,0": "Space" };
  await lull.tool("Drive it yourself");
  for (const [step, [i, j]] of path.slice(1).entries()) await page.keyboard.press(keys[[i - path[step][0], j - path[step][1]]]);
  await expect(lull.verdict).toContainText("You matched the optimum");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("driving by touch ends with both costs, the worst step and a replay beside the optimum", async ({ lull, page }) => {
    const optimum = await lull.open("n=11&start=-8,0&goal=8,0");
    await lull.tool("Drive it yourself");
    await lull.button("Wait").tap();
    await lull.button("Take back").tap();
    for (let step = 0; step < 8; step++) await lull.button("Go east").tap();
    await expect(lull.verdict).toContainText(`the optimum is ${optimum.toPrecision(4)}`);
    await expect(lull.verdict).toContainText(/You lost most, [\d.]+, from step \d+ to \d+/);
    await expect(page.locator("#legend").getByText("the optimum, with its waits")).toBeVisible();
    await expect.poll(() => lull.waitingPixels("#drive-chart canvas")).toBeGreaterThan(100);
    await page.locator("#time").fill("0");
    const start = await lull.stillPicture();
    await lull.button("Play").tap();
    await expect.poll(() => lull.picture()).not.toBe(start);
  });
});

test("space still waits after a click on the pad", async ({ lull, page }) => {
  await lull.open("d=4");
  await lull.tool("Drive it yourself");
  const sentence = page.locator("#sentence");
  await lull.press("ArrowRight", "Space");
  await lull.frames();
  const byKeys = await sentence.textContent();
  await lull.press("Backspace", "Backspace");
  await expect(sentence).not.toHaveText(byKeys);
  await lull.button("Go east").click();
  await lull.press("Space");
  await expect(sentence).toHaveText(byKeys);
});
