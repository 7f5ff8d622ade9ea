// The Space view in headless Chromium: its frames while a lattice plays, and its memory.
import { memory, openBrowser, rest } from "./browser.js";
import { note } from "./measure.js";

const SPIRALS =
  "?view=space&model=nicholson-bailey&a=1&start=1,0.5&space.start=scattered&space.speed=60";
const FRAMES = 600;

/** The share of frames that paint a new picture, and the frames in a second. @param {number} count */
async function watchFrames(count) {
  const began = await new Promise(requestAnimationFrame);
  let [fresh, now] = [0, began];
  for (let frame = 0; frame < count; frame++) {
    performance.clearMarks();
    now = await new Promise(requestAnimationFrame);
    fresh += Math.min(1, performance.getEntriesByName("image").length);
  }
  return [fresh / count, (1000 * count) / (now - began)];
}

export async function latticeInChromium() {
  const { page, site, close } = await openBrowser();
  /** @param {number} side */
  const open = async (side) => {
    await page.goto(`${site}${SPIRALS}&space.width=${side}&space.height=${side}`);
    await page.waitForSelector("canvas:not(.empty)");
    await rest(page);
    await page.waitForTimeout(2000);
  };
  await open(256);
  const [share, rate] = await page.evaluate(watchFrames, FRAMES);
  note(
    "frames with a new generation of 256 × 256",
    `${(100 * share).toFixed(1)}% of ${rate.toFixed(0)} a second`,
  );
  const sizes = [await memory(page)];
  for (const side of [512, 1024]) {
    await open(side);
    sizes.push(await memory(page));
  }
  note("memory with a side of 256, 512 and 1,024", `${sizes.join(", ")} MB`);
  await close();
}
