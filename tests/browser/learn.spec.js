import { readFileSync } from "node:fs";
import { expect, test } from "../support/lull.js";

const lessons = JSON.parse(readFileSync(new URL("../../www/lessons.json", import.meta.url)));

test("each lesson goes from a prediction, through one thing to drag, to its answer", async ({ lull, page }) => {
  const own = await lull.open("scene=three-peaks");
  const readout = page.locator("#lesson-readout");
  await lull.button("Learn").click();
  for (const lesson of lessons) {
    await expect(page.locator("#lesson-question")).toHaveText(lesson.question);
    await expect(readout).toBeHidden();
    await lull.button(lesson.options[lesson.correct - 1]).click();
    await lull.cost();
    await expect(readout).toHaveText(/^[^…{]+$/);
    const before = await readout.textContent();
    const tried = new URLSearchParams(lesson.checks[1].with);
    if (lesson.control) await lull.type(lesson.control, tried.get(lesson.control));
    else await lull.drag([-10 + (29 * 20) / 31, 0.3], tried.get("goal").split(",").map(Number));
    await lull.cost();
    if (!lesson.readout.includes("expanded")) await expect(readout).not.toHaveText(before);
    await lull.button("Show the answer").click();
    await expect(page.locator("#lesson-answer")).toHaveText(`Right. ${lesson.answer}`);
    if (lesson !== lessons.at(-1)) await lull.button("Next lesson").click();
  }
  await lull.button("Explore").click();
  expect(await lull.cost()).toBe(own);
});

test("an instructor's own lesson opens from its link, and a slip in it is named", async ({ lull, page }) => {
  const own = { ...lessons[0], id: "mine", link: "v=1&scene=still", story: "<i>My story</i>" };
  const expected = await lull.open("scene=still");
  lull.site.edits["lessons.json"] = () => JSON.stringify([...lessons, own]);
  await lull.visit("view=learn&lesson=mine");
  await expect(page.locator("#lesson-story")).toHaveText(own.story);
  await lull.expectCost(expected);
  await lull.button(own.options[0]).click();
  await lull.button("Show the answer").click();
  await expect(page.locator("#lesson-answer")).toContainText("Not quite");

  lull.site.edits["lessons.json"] = () => JSON.stringify([{ ...own, readout: "{optimal.price}" }]);
  await lull.visit("view=learn");
  await expect(lull.notice).toContainText("in the lesson “mine”, there is no fact “optimal.price”");
});

test("a reload keeps the prediction, and the scene to come back to", async ({ lull, page }) => {
  const own = await lull.open("scene=three-peaks&d=4");
  await lull.button("Learn").click();
  await lull.button("Once").click();
  await page.reload();
  await expect(lull.button("Once")).toHaveAttribute("aria-pressed", "true");
  expect(await page.evaluate(() => sessionStorage.getItem("lull-progress"))).toContain("predicted=2%3Awhy-wait");
  await lull.button("Explore").click();
  expect(await lull.cost()).toBe(own);
});

test("a lesson's link has nothing to undo, and still plays after a reload", async ({ lull, page }) => {
  await lull.open("view=learn&lesson=no-time");
  await expect(page).toHaveURL(/seed=2566/);
  await expect(lull.button("Undo")).toBeDisabled();
  await page.reload();
  await lull.cost();
  await expect(lull.button("Pause")).toBeVisible();
});
