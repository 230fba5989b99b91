// A person's own routes, heuristic and arrays, and the map as a figure.
import { readFileSync } from "node:fs";
import { command, expect, scratchFile, test } from "../support/lull.js";

const PLUME = readFileSync(new URL("../fixtures/plume.npy", import.meta.url));

test("a dropped class is marked as the command line marks it, with its names as text @quick", async ({ lull, page }) => {
  await lull.open("d=4");
  const link = page.url();
  const best = (await lull.exported("Route (CSV)")).text;
  const { path } = JSON.parse(command("plan", "--link", link, "--planner", "no-wait", "--json"));
  const rows = (places) => `Row;Column\r\n${places.map(([i, j]) => `${j};${i}`).join("\r\n")}`;
  const files = [
    ["hasty.csv", rows(path)],
    ["<img src=x onerror=alert(1)>.csv", best],
    ["jumps.csv", rows(path.filter((_, step) => step !== 5))],
    ["=1+1.txt", "I did not get it to work."],
  ];
  const before = await lull.stillPicture();
  await lull.dropFiles(files);

  const table = page.locator("#marks tbody tr");
  await expect(table).toHaveText([/^hasty\.csv.*%\d+ to \d+$/, /^<img src=x onerror=alert\(1\)>\.csv.*0\s%/, /^jumps\.csvnot legal$/, /^=1\+1\.txtunreadable$/]);
  await expect(page.locator("#marks img, dialog[open]")).toHaveCount(0);
  await expect(lull.verdict).toContainText(/above the optimum.*lost most/s);
  expect(await lull.stillPicture()).not.toBe(before);
  await lull.tabTo(lull.button("jumps.csv"), "Enter");
  await expect(lull.verdict).toContainText("The row for step 5, on line 7, is neither the place before it");
  await expect(lull.button("jumps.csv")).toBeFocused();
  await lull.expectAccessible("a class's marks");

  const saved = (await lull.download(() => lull.button("Save the marks (CSV)").click())).text.split("\n");
  const natively = command("score", "--link", link, ...files.map(([, text], index) => scratchFile(`${index}.csv`, text)), "--csv").split("\n");
  const figures = (line) => line.split(",").slice(1).map((cell) => (Number(cell) ? Number(cell).toPrecision(5) : cell));
  expect(saved.map(figures)).toEqual(natively.map(figures));
  expect(saved[4]).toMatch(/^"'=1\+1\.txt",false/);

  const flat = await lull.stillPicture();
  await lull.button("Time in 3-D").click();
  await expect.poll(() => lull.picture()).not.toBe(flat);
  await lull.button("Put them away").click();
  await expect(lull.verdict).toContainText("It waits");
});

test("a heuristic is tried as it is typed, and goes into the link", async ({ lull, page }) => {
  await lull.open("d=4&panel=compare&t=0");
  const [field, result] = ["#knob-heuristic", "#knob-heuristic-hint"].map((id) => page.locator(id));
  const before = await lull.picture();
  await field.pressSequentially("move * manhattan", { delay: 40 });
  await expect(field).toHaveValue("move * manhattan");
  await expect(result).toContainText(/expands 490 states, against 1,035 .* never overestimates/);
  await field.pressSequentially(" * 2");
  await expect(result).toContainText(/above the optimum\. It overestimates in 6,697/);
  await expect.poll(() => lull.picture()).not.toBe(before);
  await lull.expectAccessible("a typed heuristic");
  await expect.poll(() => page.url()).toContain("heuristic=move+*+manhattan+*+2");
  await page.reload();
  await expect(result).toContainText("It overestimates");
  await field.fill("<b>window</b>");
  await expect(result).toContainText("is needed before “<b>window</b>”");
});

test("an array keeps its shape and its units, as on the command line", async ({ lull, page }) => {
  await lull.open("d=3&t=0");
  await lull.openFile("plume.npy", PLUME);
  await expect(page.locator("#import-summary")).toContainText("30 slices of 5 rows and 12 columns");
  await lull.button("Plan through it").click();
  const file = scratchFile("plume.npy", PLUME);
  await lull.expectCost(JSON.parse(command("plan", file, "--json")).cost);
  // `drag` takes the map's longer side to run from −10 to 10, which is from column 0 to column 11.
  const at = (column, row) => [column - 5.5, row - 2].map((offset) => (offset * 20) / 11);
  await lull.drag(at(11, 2), at(8.9, 3.9));
  await expect(page.locator("#trip-knob-goal")).toHaveValue("9, 4");
  await expect.poll(() => page.url()).toContain("goal=3.5,2");
  await lull.expectCost(JSON.parse(command("plan", "--link", page.url(), "--table", file, "--json")).cost);
  await lull.expectAccessible("an array");
});

test("the map is saved as SVG, which a browser can show", async ({ lull, page }) => {
  await lull.open("scene=gate&d=4&t=12");
  for (const [label, count] of [["Map, at this moment (SVG)", 1], ["Map, at four moments (SVG)", 4]]) {
    const { text } = await lull.exported(label);
    const found = await page.evaluate(async (text) => {
      const images = [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("image")];
      const widthOf = (src) => new Promise((done) => Object.assign(new Image(), { onload: (event) => done(event.target.width), onerror: () => done(0), src }));
      return Promise.all(images.map((image) => widthOf(image.href.baseVal)));
    }, text);
    expect(found).toEqual(Array(count).fill(320));
    expect(text).toContain(">over the limit<");
  }
});
