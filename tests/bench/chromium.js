import { chromium } from "@playwright/test";
import { chromiumOptions } from "../support/browsers.js";
import { Lull } from "../support/lull.js";
import { host } from "../support/site.js";

/** Serves a folder to a new browser, and gives the figures that `measure` takes there. */
export async function inChromium(folder, measure) {
  console.error(`bench: ${measure.name}`);
  const [site, browser] = [await host(folder), await chromium.launch(chromiumOptions())];
  try {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block" });
    return { ...(await measure(new Lull(page, site))), chromium: browser.version() };
  } finally {
    await browser.close();
    site.stop();
  }
}
