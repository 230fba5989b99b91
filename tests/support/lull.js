// The page as the tests use it. Every test also fails on an error in the console.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { LULL, host } from "./site.js";

export { expect };

export class Lull {
  constructor(page, site) {
    this.page = page;
    this.site = site;
    this.map = page.locator("#map");
    this.notice = page.locator("#notice");
    this.verdict = page.locator("#verdict");
  }

  /** Loads the page anew, with these settings in its link. */
  async visit(settings = "") {
    await this.page.goto("about:blank");
    await this.page.goto(this.site.url + (settings && `#v=1&${settings}`));
  }

  async open(settings) {
    await this.visit(settings);
    return this.cost();
  }

  /** Opens the first screen, and gives the files that were asked for before its route was drawn. */
  async firstFiles() {
    await this.page.addInitScript(() => {
      new MutationObserver((_, observer) => {
        observer.disconnect();
        fetch("drawn", { method: "HEAD" });
      }).observe(document, { subtree: true, attributeFilter: ["data-cost"] });
    });
    let resolve;
    const promise = new Promise((given) => (resolve = given));
    await this.page.route("**/drawn", (route) => {
      resolve([...new Set(this.site.requests.map((request) => request.split(" ")[1]))]);
      return route.fulfill({ body: "" });
    });
    await this.open();
    return promise;
  }

  frames(count = 2) {
    return this.page.evaluate(async (count) => {
      while (count--) await new Promise(requestAnimationFrame);
    }, count);
  }

  /** The cost of the route that is drawn, once that is the route of the newest state. */
  async cost() {
    await this.frames();
    await expect(this.verdict).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
    return Number(await this.map.getAttribute("data-cost"));
  }

  async expectCost(expected, tolerance = 1e-5) {
    await expect.poll(async () => Math.abs((await this.cost()) / expected - 1)).toBeLessThanOrEqual(tolerance);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Chooses from the Tools menu. */
  async tool(name) {
    await this.page.locator("summary", { hasText: "Tools" }).click();
    await this.button(name).click();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Tabs to a control, as one must with no pointer, and presses keys there. */
  async tabTo(control, ...keys) {
    for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses, "presses of Tab").toBeLessThan(80);
      await this.press("Tab");
    }
    await this.press(...keys);
  }

  async expectAccessible(where) {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`)), where).toEqual([]);
  }

  async type(key, text) {
    const field = this.page.locator(`input[data-key="${key}"]:not([type]):visible`);
    await field.fill(text);
    await field.press("Enter");
  }

  async choose(key, value) {
    await this.page.locator(`select[data-key="${key}"]:visible`).selectOption(value);
  }

  async showMore() {
    await this.page.getByText("More", { exact: true }).first().click();
  }

  async time() {
    await this.frames();
    return Number(await this.page.locator("#time").inputValue());
  }

  /** Where a place on a map of half width 10 is in the window. */
  async pixel([x, y]) {
    const box = await this.map.boundingBox();
    const [left, top, side] = (await this.map.getAttribute("data-square")).split(" ").map(Number);
    return [box.x + left + ((x + 10) / 20) * side, box.y + top + ((10 - y) / 20) * side];
  }

  async drag(from, to) {
    await this.page.mouse.move(...(await this.pixel(from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.pixel(to)), { steps: 6 });
    await this.page.mouse.up();
  }

  picture(selector = "#map") {
    return this.page.locator(selector).evaluate((canvas) => canvas.toDataURL());
  }

  /** The map's picture, once it has stopped changing. */
  async stillPicture() {
    let [last, now] = [];
    do {
      await this.frames(8);
      [last, now] = [now, await this.picture()];
    } while (now !== last);
    return now;
  }

  /** How many of a canvas's pixels are in the colour that means waiting. */
  waitingPixels(selector = "#map") {
    return this.page.locator(selector).evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && red > 200 && red - data[at + 2] > 40).length;
    });
  }

  async download(action) {
    const [file] = await Promise.all([this.page.waitForEvent("download", { timeout: 90_000 }), action()]);
    const path = await file.path();
    return { name: file.suggestedFilename(), path, bytes: readFileSync(path), text: readFileSync(path, "utf8") };
  }

  async exported(label) {
    await this.page.locator("summary", { hasText: "Export" }).click();
    return this.download(() => this.button(label).click());
  }

  async scenario() {
    return JSON.parse((await this.exported("Scenario file (JSON)")).text);
  }

  async openFile(name, contents) {
    await this.page.locator("summary", { hasText: "Open" }).click();
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("A forecast, an array or a scenario…").click()]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
  }

  dropFile(name, text) {
    return this.dropFiles([[name, text]]);
  }

  /** Drops several files at once. Each is a name and a text. */
  async dropFiles(files) {
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await this.map.dispatchEvent("drop", { dataTransfer });
  }
}

export function command(...words) {
  return execFileSync(LULL, words, { encoding: "utf8" });
}

/** Writes a file for this test, and returns its path. */
export function scratchFile(name, contents) {
  const path = base.info().outputPath(name);
  writeFileSync(path, contents);
  return path;
}

/** What the command line makes of a scenario. */
export function planNatively(scenario, ...flags) {
  return JSON.parse(command("plan", scratchFile("scenario.json", JSON.stringify(scenario)), "--json", ...flags));
}

export function parseCsv(text) {
  const [names, ...rows] = text.trim().split("\n").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, column) => [name, cells[column]])));
}

export const test = base.extend({
  /** What the console may say in a test that breaks something on purpose. */
  expectedErrors: [null, { option: true }],
  lull: async ({ page, expectedErrors }, use) => {
    const [site, errors] = [await host(), []];
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("request", (request) => /^http/.test(request.url()) && !request.url().startsWith(site.url) && errors.push(`fetched ${request.url()}`));
    await use(new Lull(page, site));
    site.stop();
    expect(errors.filter((error) => !expectedErrors?.test(error))).toEqual([]);
  },
});
