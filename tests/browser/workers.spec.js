import { expect, test } from "../support/lull.js";

const FIRST_COST = 1.623067;

test.use({ expectedErrors: /404|on purpose/ });

test("a worker that cannot be loaded is reported, and can be tried again", async ({ lull }) => {
  lull.site.edits["worker-loader.js"] = null;
  await lull.visit();
  await expect(lull.notice).toContainText("could not be loaded. Your scene is kept");
  delete lull.site.edits["worker-loader.js"];
  await lull.button("Try again").click();
  await lull.expectCost(FIRST_COST);
});

test("a worker that crashes is replaced, and the scene is kept", { tag: "@quick" }, async ({ lull, page }) => {
  const expected = await lull.open("wait=0.01&t=0");
  await lull.open("t=0");
  await page.workers()[0].evaluate(() => {
    self.onmessage = () => {
      throw new Error("on purpose");
    };
  });
  await lull.type("wait", "0.01");
  await expect(lull.notice).toContainText(/crashed.*restarted/);
  await lull.expectCost(expected);
});

test("a worker from another release is refused, and a reload keeps the scene", async ({ lull }) => {
  const expected = await lull.open("wait=0.01");
  lull.site.edits["worker-loader.js"] = () => 'postMessage("lull-web-older.js");';
  await lull.visit("wait=0.01");
  await expect(lull.notice).toContainText("another release of Lull. Your scene is kept in the address");
  delete lull.site.edits["worker-loader.js"];
  await Promise.all([lull.page.waitForEvent("load"), lull.button("Reload").click()]);
  await lull.expectCost(expected);
});

test("snapshots are transferred a few at a time, ahead of the playhead and after a seek", async ({ lull, page }) => {
  await lull.open("t=0");
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const post = self.postMessage;
    self.sent = [];
    self.postMessage = (message, buffers) => {
      post(message, buffers);
      self.sent.push(...(message[0].Answer?.Snapshots ?? []).map(({ frame, levels }) => ({ frame, kept: levels.byteLength })));
    };
  });
  await page.locator("#time").fill("40");
  const sent = () => worker.evaluate(() => self.sent);
  await expect.poll(sent).toEqual(expect.arrayContaining([320, 325].map((frame) => ({ frame, kept: 0 }))));
  expect((await sent()).length).toBeLessThan(20);
});

test("a browser that lacks what the page needs gets a plain message", async ({ lull, page }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await lull.visit();
  await expect(page.locator("#boot")).toContainText("Lull needs WebAssembly SIMD");
  await expect(lull.map).toBeHidden();
});
