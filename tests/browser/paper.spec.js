import { expect, test } from "../support/lull.js";

const NUMBERED = [...Array.from({ length: 13 }, (_, index) => `${index + 1}`), "table-1", "table-2"];

async function figure(lull, name) {
  const element = lull.page.locator(`#figure-${name}`);
  await element.evaluate((own) => own.scrollIntoView());
  await expect(element).toHaveAttribute("aria-busy", "false", { timeout: 90_000 });
  return element;
}

/** How many of a canvas's pixels have a colour, and are not the page's own or a grey. */
const colouredPixels = (canvas) =>
  canvas.evaluate((own) => {
    const { data } = own.getContext("2d").getImageData(0, 0, own.width, own.height);
    return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 2]) > 40).length;
  });

test("every figure is drawn and filled in, only once it is on the screen, with no axe violation", async ({ lull, page }) => {
  test.setTimeout(240_000);
  await lull.visit("view=paper");
  await figure(lull, "table-1");
  await expect(page.locator("#figure-6")).not.toHaveAttribute("aria-busy");
  const names = await page.locator("#paper figure").evaluateAll((all) => all.map(({ id }) => id.replace("figure-", "")));
  expect(names).toEqual(expect.arrayContaining(NUMBERED));
  for (const name of names) {
    const element = await figure(lull, name);
    await expect(element, name).not.toContainText("…");
    for (const canvas of await element.locator("canvas").all()) await expect.poll(() => colouredPixels(canvas), name).toBeGreaterThan(50);
  }
  await expect(page.locator("#figure-table-2 tbody tr")).toHaveCount(4);
  await expect(page.locator("#figure-table-2 tbody tr").last()).toContainText("5.247");
  expect(Number(await page.locator("[data-value=auc]").textContent())).toBeGreaterThan(0.85);
  await expect.poll(() => page.workers().length).toBe(0);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await lull.expectAccessible(`the paper in ${colorScheme}`);
  }
});

test("by keyboard, each term lights its picture, and each slider moves its figure", async ({ lull, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lull.visit("view=paper");
  for (const name of ["table-1", "truck", "1", "step-cost", "2", "recurrence", "heuristic", "3", "4", "10"]) {
    const element = await figure(lull, name);
    const picture = () => element.locator("canvas").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()).join());
    for (const control of await element.locator("[data-term], [type=range]").all()) {
      const [before, isSlider] = [await picture(), await control.evaluate((own) => own.matches("input"))];
      await lull.tabTo(control, ...(isSlider ? ["PageUp", "PageUp"] : []));
      await expect.poll(picture, `${name}: ${await control.evaluate((own) => own.outerHTML)}`).not.toBe(before);
    }
  }
});

test("a figure has a link of its own, is dragged, opens in Explore as it was set, and is there again on Back", async ({ lull, page }) => {
  await lull.visit("view=paper&figure=2");
  const haar = page.locator("#figure-2");
  await expect(haar).toBeInViewport({ ratio: 0.9 });
  await expect(haar).toHaveAttribute("aria-busy", "false");
  await expect(haar.getByRole("link", { name: "Link to this figure" })).toHaveAttribute("href", /view=paper&figure=2/);
  const [kept, box] = [haar.locator("[data-value=kept]"), await haar.locator("canvas").boundingBox()];
  const inTheMiddle = Number(await kept.textContent());
  await page.mouse.move(box.x + box.width / 6, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x - 20, box.y + box.height + 20, { steps: 4 });
  await page.mouse.up();
  // In a corner the window is cut off on two sides: the mean, three for the whole square, and twelve at each finer level.
  await expect(kept).toHaveText(`${1 + 3 + 4 * 12}`);
  expect(inTheMiddle).toBeGreaterThan(52);

  await haar.getByRole("slider", { name: "Window r" }).fill("3");
  await lull.frames();
  await haar.getByRole("link", { name: "Open in Explore" }).click();
  await lull.cost();
  expect(await lull.scenario()).toMatchObject({ grid: 32, multires: { model: "paper", window: 3 } });
  await page.goBack();
  await expect(haar).toBeInViewport();
});

test("Back returns to the figure whose link was followed, and not to the one above it", async ({ lull, page }) => {
  await lull.visit("view=paper");
  const element = await figure(lull, "step-cost");
  await element.evaluate((own) => own.scrollIntoView({ block: "end" }));
  await expect(page.locator("#figure-1")).toBeInViewport();
  await element.getByRole("link", { name: "Open in Explore" }).click();
  await lull.cost();
  await page.goBack();
  await expect(element).toBeInViewport({ ratio: 0.9 });
});

test("a study's figure opens in Study", async ({ lull, page }) => {
  await lull.visit("view=paper&figure=table-2");
  await page.locator("#figure-table-2").getByRole("link", { name: "Open in Study" }).click();
  await expect(page.locator("#three-peaks tr").first()).toContainText("D = 4");
});

test("in Present and on a phone no figure is wider than the screen", async ({ lull, page }) => {
  for (const [settings, width, height] of [["&present=1", 1366, 768], ["", 390, 844]]) {
    await page.setViewportSize({ width, height });
    await lull.visit(`view=paper&figure=3${settings}`);
    await expect(page.locator("#figure-3")).toContainText("0.45");
    const isTooWide = (all) => all.filter((own) => own.scrollWidth > own.clientWidth + 1 || own.getBoundingClientRect().right > innerWidth);
    const parts = await page.locator("#paper :is(figure, figcaption)").elementHandles();
    expect(await page.evaluate(isTooWide, parts)).toEqual([]);
  }
});

test.describe(() => {
  test.use({ expectedErrors: /404/ });

  test("if the text cannot be fetched the view says so, and tries again", async ({ lull, page }) => {
    lull.site.edits["paper.html"] = null;
    await lull.visit("view=paper");
    await expect(page.locator("#paper")).toContainText("could not be fetched");
    lull.site.edits = {};
    await lull.button("Explore").click();
    await lull.cost();
    await lull.button("Paper").click();
    await expect(page.locator("#figure-table-1")).toContainText("+18");
  });
});
