// Draws the manual's pictures. scripts/pictures.sh runs this, and two arguments may name another page and another `lull`.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { chromiumOptions } from "../support/browsers.js";
import { Lull } from "../support/lull.js";
import { DIST, LULL, ROOT, host } from "../support/site.js";

const [folder = DIST, program = LULL] = process.argv.slice(2);
const pathOf = (name) => join(ROOT, "docs/pictures", name);

/** The worked example of docs/method.md as a road network, whose diagram in the page is the product graph. */
function workedExample() {
  const threat = { A: [[0, 1]], B: [[0, 0]], C: [[3, 9], [4, 0]], D: [[0, 0]] };
  const places = [..."ABCD"].map((name, x) => ({ name, at: [x, 0], may_wait: name < "C", threat: threat[name][0][1] }));
  const links = ["AB", "BC", "CD"].map(([from, to]) => ({ from, to, minutes: [[0, 1]], threat: threat[to] }));
  return JSON.stringify({ version: 1, costs: { wait: 1, move: 2, exposure: 1 }, roads: { step: 1, horizon: 5, start: "A", goal: "D", places, links } });
}

/** Saves a figure of the command line's. */
function saveFigure(name, ...words) {
  writeFileSync(pathOf(name), execFileSync(program, ["plan", ...words, "--svg"]));
}

/** Saves a PNG as WebP, which is far smaller, at the size that it has in the window. */
async function saveSmall(lull, name, png, width) {
  const address = await lull.page.evaluate(
    async ([bytes, width]) => {
      const picture = await createImageBitmap(new Blob([Uint8Array.from(bytes)]), { resizeWidth: width, resizeQuality: "high" });
      const canvas = Object.assign(document.createElement("canvas"), { width, height: picture.height });
      canvas.getContext("2d").drawImage(picture, 0, 0);
      return canvas.toDataURL("image/webp", 0.9);
    },
    [[...png], width],
  );
  writeFileSync(pathOf(name), Buffer.from(address.split(",")[1], "base64"));
}

async function saveMap(lull, name, settings) {
  await lull.open(settings);
  await lull.stillPicture();
  await saveSmall(lull, name, (await lull.exported("Map (PNG)")).bytes, 600);
}

/** The page exports no diagram of roads, so this takes it from the screen. */
async function saveDiagram(lull, name) {
  await lull.cost();
  await lull.stillPicture();
  const diagram = lull.page.locator("#diagram");
  await saveSmall(lull, name, await diagram.screenshot(), Math.round((await diagram.boundingBox()).width));
}

const [site, browser] = [await host(folder), await chromium.launch(chromiumOptions())];
try {
  const lull = new Lull(await browser.newPage({ viewport: { width: 1366, height: 768 }, serviceWorkers: "block", reducedMotion: "reduce" }), site);
  await lull.open("panel=none&t=18.8");
  await lull.stillPicture();
  await lull.page.screenshot({ path: pathOf("explore.png") });

  await saveMap(lull, "space-time.webp", "d=5&tilt=70&turn=-35&t=45");
  await saveMap(lull, "cost-to-go.webp", "d=5&layer=cost&t=0");
  await saveMap(lull, "cells.webp", "scene=three-peaks&d=6&resolution=multires&model=paper&t=8");

  await lull.open("t=0");
  await lull.dropFile("example.json", workedExample());
  await lull.expectCost(8);
  await lull.page.locator("#time").press("Home");
  await saveDiagram(lull, "product-graph.webp");
  await lull.open("scene=truck&step=15&t=0");
  await saveDiagram(lull, "truck.webp");

  saveFigure("storms.svg", "--link", "#v=1&scene=storms&d=5");
  saveFigure("tide.svg", "--link", "#v=1&scene=tide", "--svg-at", "15");
  await lull.page.locator("summary", { hasText: "Open" }).click();
  await lull.button("The sample forecast").click();
  const sample = await lull.download(() => lull.button("Download the sample").click());
  saveFigure("squall.svg", "--table", sample.path, "--svg-at", "1.5");
} finally {
  await browser.close();
  site.stop();
}
