// Playwright drives only its own build of Firefox, so Puppeteer drives the system's.
import { expect, test } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { firefoxPath } from "../support/browsers.js";
import { host } from "../support/site.js";

test("Firefox plans, plays and follows a slider", async () => {
  const site = await host();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath(), defaultViewport: { width: 1366, height: 768 } });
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
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    site.stop();
  }
});
