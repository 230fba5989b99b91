// This uses only what the pages of Playwright and of Puppeteer both have.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { launchFirefox } from "../support/browsers.js";
import { DIST, host } from "../support/site.js";

test("Firefox plans, plays and follows a slider, and opens lull.html from a disk", async () => {
  const site = await host();
  const browser = await launchFirefox();
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(site.url);
    const cost = () => page.$eval("#map", (map) => Number(map.dataset.cost));
    await expect.poll(cost).toBeCloseTo(1.623067, 5);
    await expect.poll(() => page.$eval("#time", (time) => time.valueAsNumber)).toBeGreaterThan(1);
    await page.focus("#knob-wait");
    await page.keyboard.press("End");
    await expect.poll(cost).toBeCloseTo(2.66126, 5);
    await page.goto(pathToFileURL(join(DIST, "lull.html")).href);
    await expect.poll(cost).toBeCloseTo(1.623067, 5);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    site.stop();
  }
});
