import { expect, test } from "../support/lull.js";

const angles = (page) => ["tilt", "turn"].map((key) => new URLSearchParams(page.url()).get(key));

test("one button tilts the map smoothly into space and time, and back", async ({ lull, page }) => {
  await lull.open("t=30");
  const flat = await lull.stillPicture();
  const pictures = await page.evaluate(async () => {
    const seen = new Set();
    document.getElementById("tilt").click();
    for (let frame = 0; frame < 12; frame++) {
      await new Promise(requestAnimationFrame);
      seen.add(document.getElementById("map").toDataURL());
    }
    return seen.size;
  });
  expect(pictures).toBeGreaterThan(3);
  await expect(lull.map).toHaveAccessibleDescription(/vehicle may wait.*rival ignores the clock.*time rising.*Each storm is a tube/);
  await lull.stillPicture();
  expect(await lull.waitingPixels()).toBeGreaterThan(300);
  await lull.button("Time in 3-D").click();
  await expect.poll(() => lull.picture()).toBe(flat);
});

test("with reduced motion it tilts at once", async ({ lull, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await lull.open("t=30&tilt=70");
  const tilted = await lull.stillPicture();
  await lull.press("t");
  await lull.stillPicture();
  await lull.press("t");
  await lull.frames(3);
  expect(await lull.picture()).toBe(tilted);
});

test("it turns by dragging and by keys, follows a slider, and opens from its link as it was", async ({ lull, page }) => {
  await lull.open("t=30&tilt=60&turn=0");
  const pictures = [await lull.stillPicture()];
  await lull.tabTo(lull.map, "ArrowRight", "ArrowUp");
  await expect.poll(() => angles(page)).toEqual(["68", "8"]);
  pictures.push(await lull.stillPicture());
  await lull.drag([-3, 0], [3, 0]);
  await expect.poll(() => Number(angles(page)[1])).toBeGreaterThan(20);
  pictures.push(await lull.stillPicture());
  await lull.type("np", "2");
  await lull.cost();
  await expect(page).toHaveURL(/np=2/);
  pictures.push(await lull.stillPicture());
  expect(new Set(pictures).size).toBe(4);

  await page.reload();
  await expect.poll(async () => (await lull.picture()) === pictures[3]).toBe(true);
});

test("the PNG and the video show it", async ({ lull, page }) => {
  /** The share of a file's picture that is the page's white: a box leaves more than a square. */
  const blank = async (label, tilt) => {
    await lull.open(`t=20&rate=4&d=4&tilt=${tilt}`);
    const { name, bytes } = await lull.exported(label);
    return page.evaluate(async ([isStill, encoded]) => {
      const source = new Blob([Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))]);
      const picture = isStill ? await createImageBitmap(source) : Object.assign(document.createElement("video"), { src: URL.createObjectURL(source), muted: true });
      if (!isStill) await picture.play().then(() => new Promise((resolve) => picture.requestVideoFrameCallback(resolve)));
      const context = new OffscreenCanvas(100, 100).getContext("2d");
      context.drawImage(picture, 0, 0, 100, 100);
      return context.getImageData(0, 0, 100, 100).data.filter((red, at) => at % 4 === 0 && red > 251).length / 1e4;
    }, [name.endsWith(".png"), bytes.toString("base64")]);
  };
  for (const label of ["Map (PNG)", "Animation (video)"]) {
    const [flat, tilted] = [await blank(label, 0), await blank(label, 70)];
    expect(tilted, label).toBeGreaterThan(flat + 0.1);
    expect(tilted, label).toBeLessThan(0.95);
  }
});
