import { readFileSync } from "node:fs";
import { expect, test } from "../support/lull.js";

const lessons = JSON.parse(readFileSync(new URL("../../www/lessons.json", import.meta.url)));

/** A lesson's text as a pattern, with anything but a gap in the place of each live number. */
function filled(text) {
  return new RegExp(text.split(/\{.*?\}/).map((part) => part.replace(/[.*+?^$()|[\]\\]/g, "\\$&")).join("[^…{]+"));
}

async function moveGoalByKeyboard(lull, goal) {
  const scenario = await lull.scenario();
  const [spacing, keys] = [20 / (scenario.grid - 1), [["ArrowLeft", "ArrowRight"], ["ArrowDown", "ArrowUp"]]];
  // The pointer appears at the start.
  await lull.tabTo(lull.map);
  for (const axis of [0, 1]) {
    const [from, to] = [scenario.start, goal].map((place) => Math.round((place[axis] + 10) / spacing));
    await lull.press(...Array(Math.abs(to - from)).fill(keys[axis][Number(to > from)]));
  }
  await lull.press("g");
}

async function solveByKeyboard(lull, { control, challenge }) {
  const [[key, value]] = new URLSearchParams(challenge.with);
  if (key === "goal") return moveGoalByKeyboard(lull, value.split(",").map(Number));
  if (key !== control) return lull.tabTo(lull.button("Jump to no-wait's mistake"), "Enter");
  await lull.tabTo(lull.page.locator("#lesson-control input:not([type])"), "Control+a", ...value, "Enter");
}

for (const [index, lesson] of lessons.entries()) {
  test(`by keyboard, “${lesson.title}” goes from a prediction to its answer and its challenge`, async ({ lull, page }) => {
    const [readout, status] = [page.locator("#lesson-readout"), page.locator("#challenge-status")];
    await lull.open(`view=learn&lesson=${lesson.id}`);
    await expect(page.locator("#lesson-story")).toHaveText(filled(lesson.story));
    await expect(readout).toBeHidden();
    await lull.tabTo(lull.button(lesson.options[lesson.correct - 1]), "Enter");
    await expect(readout).toHaveText(filled(lesson.readout));
    await lull.tabTo(lull.button("Show the answer"), "Enter");
    await expect(page.locator("#lesson-answer")).toHaveText(filled(`You were right. ${lesson.answer}`));
    await expect(page.locator("#challenge-text")).toHaveText(filled(lesson.challenge.text));
    await lull.cost();
    await expect(status).toHaveText("Challenge");
    await expect(page.locator("#report")).toHaveText(/\d/, { useInnerText: true });
    await lull.expectAccessible(lesson.id);

    await solveByKeyboard(lull, lesson);
    await expect(status).toHaveText("✓ Challenge solved");
    if (index + 1 === lessons.length) return expect(lull.button("Next lesson")).toBeHidden();
    await lull.tabTo(lull.button("Next lesson"), "Enter");
    await expect(page.locator("#lesson-question")).toHaveText(filled(lessons[index + 1].question));
  });
}

test("a wrong answer is told from the right one", async ({ lull, page }) => {
  await lull.open("view=learn");
  await lull.button("Never").click();
  await lull.button("Show the answer").click();
  await expect(page.locator("#lesson-feedback")).toHaveText("You chose “Never”. The answer is “Less often, but it would still stop”.");
  await expect(lull.button("Never")).toBeHidden();
});

test("progress is there in another tab, is in no link, and can be forgotten", async ({ lull, page, context }) => {
  await lull.open("view=learn&lesson=search");
  await page.locator("#lesson-options button").first().click();
  await lull.button("Show the answer").click();
  await lull.type("move", "0");
  await expect(page.locator("#lesson-list option:checked")).toContainText("✓");
  await expect(page).not.toHaveURL(/solved|predicted/);

  const other = await context.newPage();
  await other.goto(`${lull.site.url}#v=1&view=learn&lesson=search`);
  await expect(other.locator("#challenge-status")).toHaveText("✓ Solved earlier");
  await other.locator("#forget").click();
  await expect(other.locator("#lesson-list")).toContainText("✓");
  await other.getByRole("button", { name: "Forget them" }).click();
  await other.close();
  await expect(page.locator("#lesson-list")).not.toContainText("✓");
});

test("an instructor's own lesson opens from its link, and a slip in it is named", async ({ lull, page }) => {
  const own = { ...lessons[0], id: "mine", link: "v=1&scene=still", story: "<i>My story</i>" };
  const expected = await lull.open("scene=still");
  lull.site.edits["lessons.json"] = () => JSON.stringify([...lessons, own]);
  await lull.visit("view=learn&lesson=mine");
  await expect(page.locator("#lesson-story")).toHaveText(own.story);
  await lull.expectCost(expected);

  lull.site.edits["lessons.json"] = () => JSON.stringify([{ ...own, readout: "{optimal.price}" }]);
  await lull.visit("view=learn");
  await expect(lull.notice).toContainText("in the lesson “mine”, there is no fact “optimal.price”");
});

test("a reload keeps the prediction, and the scene to come back to", async ({ lull, page }) => {
  const own = await lull.open("scene=three-peaks&d=4");
  await lull.button("Learn").click();
  await lull.button("Never").click();
  await page.reload();
  await expect(lull.button("Never")).toHaveAttribute("aria-pressed", "true");
  await lull.button("Explore").click();
  expect(await lull.cost()).toBe(own);
});

test("a lesson's link has nothing to undo, and still plays after a reload", async ({ lull, page }) => {
  await lull.open("view=learn&lesson=no-time");
  await expect(page).toHaveURL(/vehicle=keep-moving/);
  await expect(lull.button("Undo")).toBeDisabled();
  await page.reload();
  await lull.cost();
  await expect(lull.button("Pause")).toBeVisible();
});

test("presented, the lesson on arriving keeps the chart that it speaks of", async ({ lull, page }) => {
  await lull.open("view=learn&lesson=when&present=1");
  await page.locator("#lesson-options button").first().click();
  await expect(page.locator("#arrival-chart")).toBeInViewport({ ratio: 1 });
});
