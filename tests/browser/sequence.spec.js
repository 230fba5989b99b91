import { Lull, expect, test } from "../support/lull.js";

const TEXTS = ["<img src=x onerror=alert(1)> & 50 %; #1", "Now in 3-D: “größer”"];

test("by keyboard, an instructor makes a sequence, which opens elsewhere from its link and from its file", async ({ lull, page, browser }) => {
  const costs = [await lull.open("d=4&t=20")];
  const add = async (number) => {
    await lull.tabTo(lull.button("Add the scene on the map"), "Enter");
    await lull.tabTo(page.getByLabel(`Text of scene ${number}`));
    await page.keyboard.type(TEXTS[number - 1]);
    await lull.press("Enter");
  };
  await lull.tabTo(page.locator("summary", { hasText: "Tools" }), "Enter");
  await lull.tabTo(lull.button("Make a sequence of scenes"), "Enter");
  await add(1);
  await lull.choose("scene", "gate");
  await lull.tabTo(lull.button("Time in 3-D"), "Enter");
  costs.push(await lull.cost());
  await add(2);
  await lull.expectAccessible("two scenes");
  const link = await page.locator("#sequence-link").inputValue();
  const { name, text } = await lull.download(() => lull.button("Save as a file").click());

  for (const arrive of [(student) => student.page.goto(link), (student) => student.open().then(() => student.dropFile(name, text))]) {
    const student = new Lull(await browser.newPage(), lull.site);
    await arrive(student);
    for (const [index, cost] of costs.entries()) {
      await expect(student.page.locator("#caption")).toHaveText(TEXTS[index]);
      await student.expectCost(cost, 0);
      await student.press("PageDown");
    }
    await expect(student.map).toHaveAccessibleDescription(/tilted/);
    await expect(student.page.locator("img")).toHaveCount(0);
    await student.page.close();
  }
});

test("a damaged scene in a file is named, and the map stays", async ({ lull }) => {
  const cost = await lull.open();
  await lull.dropFile("class.json", JSON.stringify({ version: 1, scenes: [{ link: "v=1&d=4" }, { link: "v=1&d=40" }] }));
  await expect(lull.notice).toContainText("The link of scene 2 cannot be opened");
  expect(await lull.cost()).toBe(cost);
});
