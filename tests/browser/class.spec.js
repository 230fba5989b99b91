// The class of docs/class.md, taught in Present from start to end.
import { readFileSync } from "node:fs";
import { expect, test } from "../support/lull.js";

const lessons = JSON.parse(readFileSync(new URL("../../www/lessons.json", import.meta.url)));
const manual = readFileSync(new URL("../../docs/class.md", import.meta.url), "utf8");
/** What each row of the plan opens, in order: a link, or a lesson's id. */
const PLAN = [...manual.matchAll(/^\| \d+–\d+ \|(.*?)\|/gm)].flatMap(([, cell]) => [...cell.matchAll(/`(.*?)`/g)].map(([, name]) => name));
const LEAST_CODE_PX = 17;

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function paste(lull, link) {
  await lull.page.evaluate((text) => navigator.clipboard.writeText(text), lull.site.url + link);
  await lull.press("ControlOrMeta+v");
}

/** Every control is whole on the screen, and no cell's text runs into the next. */
async function expectLegible(lull, where) {
  await lull.frames(4);
  await expect(lull.button("Leave presentation")).toBeVisible();
  const faults = await lull.page.evaluate(() => {
    const isCutOff = (element) => {
      const [box, panel] = [element, element.closest("section, header")].map((part) => part.getBoundingClientRect());
      return box.left < panel.left || box.right > panel.right + 1 || box.bottom > Math.min(panel.bottom + 1, innerHeight) || box.right > innerWidth;
    };
    const shown = (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
    const controls = shown(":is(header, section):not(#study-results) :is(button, select, summary)").filter(isCutOff);
    return [...controls, ...shown("td, th").filter((cell) => cell.scrollWidth > cell.clientWidth + 1)].map((element) => element.textContent.trim());
  });
  expect(faults, where).toEqual([]);
}

async function teach(lull, lesson) {
  const { page } = lull;
  await expect(page.locator("#lesson-list")).toHaveValue(lesson.id);
  await lull.cost();
  await expectLegible(lull, lesson.id);
  // The presenter's keys work straight after the lesson has opened, however that was done.
  const isSearch = lesson.link.includes("search=");
  const play = page.locator(isSearch ? "#search-play" : "#play");
  const label = await play.textContent();
  await lull.press("Space");
  await expect(play).not.toHaveText(label);
  await lull.press("Space");

  await lull.button(lesson.options[lesson.correct - 1]).click();
  await expectLegible(lull, `${lesson.id}, predicted`);
  for (const layer of isSearch || lesson.link.includes("scene=truck") ? [] : ["cost", "arrows"]) {
    await lull.choose("layer", layer);
    await lull.cost();
    await expect(page.locator("#lesson-readout")).not.toContainText("…");
  }
  for (const line of await page.locator(".code li:visible").all()) {
    expect(await line.evaluate((element) => parseFloat(getComputedStyle(element).fontSize))).toBeGreaterThanOrEqual(LEAST_CODE_PX);
  }
  await lull.button("Show the answer").click();
  await expect(page.locator("#lesson-feedback")).toHaveText("You were right.");
  await expectLegible(lull, `${lesson.id}, answered`);
}

test("the class is taught without leaving Present", async ({ lull, page }) => {
  const [opening, firstLesson, ...rest] = PLAN;
  await lull.open();
  await lull.press("p");

  await paste(lull, opening);
  await expect(page).toHaveURL(/n=16.*present=1/);
  await lull.tool("Drive it yourself");
  await expectLegible(lull, "driving");
  await lull.press(...Array(13).fill("ArrowRight"));
  await expect(lull.verdict).toContainText("You lost most");
  await expectLegible(lull, "arrived");

  await paste(lull, firstLesson);
  for (const id of [new URLSearchParams(firstLesson).get("lesson"), ...rest.slice(0, -1)]) {
    const index = lessons.findIndex((lesson) => lesson.id === id);
    if (index > 0) await lull.button("Next lesson").click();
    if (id === "prices") {
      await lull.cost();
      await lull.press("w");
      await expect(page.locator("#play")).toHaveText("Play");
    }
    await teach(lull, lessons[index]);
  }

  await paste(lull, rest.at(-1));
  await expect(page.locator("#study-status")).toContainText("2000 runs in", { timeout: 90_000 });
  await expect(page.locator("#claim-rows tr").first()).toContainText("agrees");
  await expectLegible(lull, "the study");
  await lull.expectAccessible("the study, presented");
  await lull.press("p");
  await expect(lull.button("Present")).toBeVisible();
});

test("the homework can be gone through in Present too, and lots drawn", async ({ lull, page }) => {
  await lull.open("present=1");
  for (const lesson of lessons.filter(({ id }) => !PLAN.join().includes(id))) {
    await page.evaluate((id) => (location.hash = `v=1&view=learn&lesson=${id}`), lesson.id);
    await expect(page.locator("#lesson-list")).toHaveValue(lesson.id);
    await page.locator("#lesson-list").focus();
    await teach(lull, lesson);
  }
  await page.evaluate(() => (location.hash = "v=1&view=learn&lesson=fork"));
  await lull.button("Draw lots").click();
  await expect(page).toHaveURL(/truth=\d/);
});
