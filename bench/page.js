// The page in headless Chromium: its first figure, its frames during a drag, its rest and its memory.
import { memory, openBrowser, rest } from "./browser.js";
import { note } from "./measure.js";

/** @typedef {import("playwright-core").Page} Page */

const REFRESH = 1000 / 60;
const VIEWS = ["Bifurcations", "Control", "Plane", "Basins", "Explore"];

/** Moves the slider of `a` at every frame, which changes every figure. @param {Page} page @param {number} frames */
function drag(page, frames) {
  return page.evaluate(async (frames) => {
    const slider = /** @type {HTMLInputElement} */ (
      document.querySelectorAll('input[type="range"]')[1]
    );
    const [min, max, times] = [
      Number(slider.min),
      Number(slider.max),
      [await new Promise(requestAnimationFrame)],
    ];
    for (let frame = 0; frame < frames; frame++) {
      slider.value = String(min + (max - min) * (0.4 + 0.2 * Math.sin(frame / 30)));
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, index) => time - times[index]);
  }, frames);
}

/** @param {number} minutes of dragging and switching views */
export async function pageInChromium(minutes) {
  const { page, site, close } = await openBrowser();
  await page.goto(site);
  const first = await page.waitForFunction(
    () => document.querySelector("canvas:not(.empty)") && performance.now(),
  );
  note("from opening to the first figure", `${Number(await first.jsonValue()).toFixed(0)} ms`);
  await rest(page);

  await page.evaluate(() => performance.clearMarks());
  const frames = await drag(page, 600);
  const images = await page.evaluate(() => performance.getEntriesByName("image").length);
  const released = performance.now();
  await rest(page);
  note("from release to a sharp diagram", `${(performance.now() - released).toFixed(0)} ms`);
  const seconds = frames.reduce((sum, time) => sum + time) / 1000;
  note(
    "frames of a drag within two refreshes",
    `${(frames.filter((time) => time < 2.5 * REFRESH).length / 6).toFixed(1)}%`,
  );
  note("new orbit diagrams during the drag", `${(images / 2 / seconds).toFixed(0)} a second`);

  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable");
  const busy = async () =>
    (await tools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")
      ?.value ?? Number.NaN;
  await page.waitForTimeout(1500);
  const before = await busy();
  await page.waitForTimeout(3000);
  note("work of an idle page in 3 s", `${(1000 * ((await busy()) - before)).toFixed(1)} ms`);

  const sizes = [];
  for (let minute = 0; minute < minutes; minute++) {
    for (const end = Date.now() + 60_000; Date.now() < end; ) {
      for (const name of VIEWS) {
        await page.getByRole("button", { name, exact: true }).click();
        await page.waitForSelector(".view");
        await drag(page, 60);
        await page.waitForTimeout(500);
      }
    }
    await rest(page);
    await page.evaluate(() => performance.clearMarks());
    sizes.push(await memory(page));
  }
  note("memory after each minute of use", `${sizes.join(", ")} MB`);

  for (const keep of [300, 30_000]) {
    await page.goto(`${site}?diagram.keep=${keep}`);
    await page.waitForSelector("canvas:not(.empty)");
    await rest(page);
    note(`memory of a diagram of ${keep} kept steps`, `${await memory(page)} MB`);
  }
  await close();
}
