import { readFileSync } from "node:fs";
import { Lull, expect, parseCsv, planNatively, test } from "../support/lull.js";

test("a link with edited peaks gives the same cost in a fresh browser", async ({ lull, page, browser }) => {
  await lull.open("scene=patient&d=5");
  await lull.type("wait", "0.003");
  await lull.tool("Edit peaks");
  await lull.button("Add a peak").click();
  const cost = await lull.cost();
  await lull.button("Share").click();
  const link = await page.locator("#share-link").inputValue();

  const fresh = new Lull(await browser.newPage(), lull.site);
  await fresh.page.goto(link);
  expect(await fresh.cost()).toBe(cost);
  await fresh.page.close();
});

test("reload keeps the state, and Back and Forward go from scene to scene", { tag: "@quick" }, async ({ lull, page }) => {
  await lull.open("panel=summary");
  await lull.type("wait", "0.01");
  const first = await lull.cost();
  await lull.choose("scene", "three-peaks");
  await page.getByRole("slider", { name: "NP" }).fill("5");
  const second = await lull.cost();
  await expect(page).toHaveURL(/np=5/);
  await page.reload();
  expect(await lull.cost()).toBe(second);
  await page.goBack();
  expect(await lull.cost()).toBe(first);
  await page.goForward();
  expect(await lull.cost()).toBe(second);
});

test("a link that is cut off gets a message and the first scene", async ({ lull, page }) => {
  const first = await lull.open("panel=summary");
  await lull.type("wait", "0.0125");
  await expect(page).toHaveURL(/0\.0125$/);
  await page.goto(page.url().slice(0, -1));
  await expect(lull.notice).toContainText("cut off");
  expect(await lull.cost()).toBe(first);
});

test("a saved file opens again, however an editor has saved it", async ({ lull }) => {
  const cost = await lull.open("scene=patient&n=33");
  const { text } = await lull.exported("Scenario file (JSON)");
  await lull.expectCost(planNatively(JSON.parse(text)).cost);
  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  for (const bytes of [Buffer.from(text), Buffer.from(windows), Buffer.from(windows, "utf16le")]) {
    await lull.open();
    await lull.openFile("mine.JSON", bytes);
    await lull.expectCost(cost, 0);
  }
});

test("a bad file is refused by key, and the scene stays", async ({ lull }) => {
  const cost = await lull.open();
  const good = readFileSync(new URL("../fixtures/scenario-v1.json", import.meta.url), "utf8");
  for (const [text, message] of [[good.replace('"speed"', '"sped"'), /sped/], [good.slice(0, 90), /line/], [good + " ".repeat(2e6), /1 MB/]]) {
    await lull.dropFile("mine.json", text);
    await expect(lull.notice).toContainText(message);
    expect(await lull.cost()).toBe(cost);
  }
});

test("the route is exported as CSV, and the map as PNG", async ({ lull }) => {
  await lull.open("d=5");
  const rows = parseCsv((await lull.exported("Route (CSV)")).text);
  expect(rows.map(({ i, j }) => [Number(i), Number(j)])).toEqual(planNatively(await lull.scenario()).path);
  expect(new Set(rows.map((row) => row.action))).toEqual(new Set(["move", "wait", "arrive"]));
  const { bytes } = await lull.exported("Map (PNG)");
  expect([bytes.toString("latin1", 1, 4), bytes.readUInt32BE(16)]).toEqual(["PNG", 1440]);
  expect(bytes.length).toBeGreaterThan(30_000);
});

test("the animation is exported as a video that plays", async ({ lull, page }) => {
  await lull.open("rate=4");
  const { name, bytes } = await lull.exported("Animation (video)");
  expect(name).toMatch(/\.(mp4|webm)$/);
  const played = await page.evaluate(async (encoded) => {
    const source = new Blob([Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))]);
    const video = Object.assign(document.createElement("video"), { src: URL.createObjectURL(source), muted: true });
    video.playbackRate = 4;
    await video.play();
    await new Promise((resolve) => (video.onended = resolve));
    return { width: video.videoWidth, seconds: video.currentTime };
  }, bytes.toString("base64"));
  expect(played.width).toBe(1080);
  expect(played.seconds).toBeGreaterThan(3);
});

test("presenting enlarges the map and the type, and keeps the scenes and the sliders", async ({ lull, page }) => {
  await lull.open();
  const sizes = async () => {
    await lull.frames(4);
    const type = await page.locator("#headline").evaluate((headline) => parseFloat(getComputedStyle(headline).fontSize));
    return { type, map: Number((await lull.map.getAttribute("data-square")).split(" ")[2]) };
  };
  const usual = await sizes();
  await lull.button("Present").click();
  await expect(lull.button("Share")).toBeHidden();
  const large = await sizes();
  expect(large.type).toBeGreaterThan(1.4 * usual.type);
  expect(large.map).toBeGreaterThan(usual.map);
  const [leave, map] = [await lull.button("Leave presentation").boundingBox(), await lull.map.boundingBox()];
  expect(leave.y + leave.height).toBeLessThanOrEqual(map.y);

  await lull.choose("scene", "three-peaks");
  const cost = await lull.cost();
  await page.getByRole("slider", { name: "αm" }).fill("20");
  expect(await lull.cost()).toBeLessThan(cost);
  await lull.button("Leave presentation").click();
  await expect(lull.button("Share")).toBeVisible();
});

test("the embedding code shows only the chosen controls", async ({ lull, page }) => {
  await lull.open();
  await lull.button("Share").click();
  await page.getByText("Embed it in a page or a slide").click();
  await page.getByRole("checkbox", { name: "Timeline" }).uncheck();
  await page.getByRole("checkbox", { name: "Peaks NP" }).check();
  await expect(page.locator("#embed-code")).toHaveValue(/embed=[^"]*np/);
  const code = await page.locator("#embed-code").inputValue();
  lull.site.edits["index.html"] = () => {
    delete lull.site.edits["index.html"];
    return `<link rel="icon" href="data:,">${code}`;
  };
  await page.goto(`${lull.site.url}?slide`);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("#verdict")).toContainText("It waits, and pays");
  expect(await frame.getByRole("slider").evaluateAll((sliders) => sliders.map((slider) => slider.id))).toEqual(["knob-np", "knob-wait"]);
  await expect(frame.locator("header")).toBeHidden();
});
