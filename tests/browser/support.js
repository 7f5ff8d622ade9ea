// Drives the built site in Chromium. Any console error, or request to another host, fails a test.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";
import { serve } from "./server.js";

export const session = {};

before(async () => {
  session.site = await serve();
  session.browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  });
});

after(async () => {
  await session.browser?.close();
  session.site?.close();
});

/**
 * A test with a fresh page. `open(query)` loads the site and waits for its figures. `expected` matches
 * the console errors that the test provokes.
 */
export function pageTest(name, body, { expected, ...options } = {}) {
  test(name, async () => {
    const viewport = { width: 1440, height: 1300 };
    const context = await session.browser.newContext({ viewport, ...options });
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("request", (request) => {
      const local = /^(blob:|data:|file:|http:\/\/127\.0\.0\.1:)/.test(request.url());
      if (!local) faults.push(`request to ${request.url()}`);
    });
    const open = async (query = "") => {
      await page.goto(session.site.url + query);
      await settled(page);
    };
    try {
      await body({ page, open });
      assert.deepEqual(
        faults.filter((fault) => !expected?.test(fault)),
        [],
      );
    } finally {
      await context.close();
    }
  });
}

/** Waits until nothing has been computing for several frames, and one more for each figure to paint. */
export async function settled(page) {
  await page.waitForSelector("main > *");
  await page.evaluate(async () => {
    const enough = () => 5 + document.querySelectorAll("canvas").length;
    for (let quiet = 0, frames = 0; quiet < enough(); frames++) {
      if (frames > 7200) throw new Error("the page never settled");
      await new Promise(requestAnimationFrame);
      quiet = document.querySelector('[aria-busy="true"]') ? 0 : quiet + 1;
    }
  });
}

export async function answer(page) {
  await settled(page);
  return page.locator(".answer").innerText();
}

export function linked(page, key) {
  return page.evaluate((key) => new URLSearchParams(location.search).get(key), key);
}

export function button(within, name) {
  return within.getByRole("button", { name, exact: true });
}

export function field(page, name) {
  return page.getByRole("textbox", { name, exact: true });
}

/** A point of an element, as shares of its width and height. */
export async function spot(locator, across, down) {
  await locator.scrollIntoViewIfNeeded();
  const box = await locator.boundingBox();
  return [box.x + across * box.width, box.y + down * box.height];
}

export async function drag(locator, from, to) {
  const { mouse } = locator.page();
  await mouse.move(...(await spot(locator, ...from)));
  await mouse.down();
  await mouse.move(...(await spot(locator, ...to)), { steps: 8 });
  await mouse.up();
  await settled(locator.page());
}

export function picture(locator) {
  return locator
    .locator("canvas")
    .first()
    .evaluate((canvas) => canvas.toDataURL());
}

/** The share of a figure's pixels that are clearly coloured, and so are data. */
export function inkedShare(locator) {
  return locator
    .locator("canvas")
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let inked = 0;
      for (let i = 0; i < data.length; i += 4) {
        const channels = [data[i], data[i + 1], data[i + 2]];
        if (Math.max(...channels) - Math.min(...channels) > 40) inked++;
      }
      return (4 * inked) / data.length;
    });
}

export async function downloaded(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  return readFile(await file.path());
}

/** Waits for the mathematical font that the page ships. */
export function ownFont(page) {
  return page.waitForFunction(() =>
    [...document.fonts].some(
      ({ family, status }) => family.includes("Encarsia") && status === "loaded",
    ),
  );
}

/** Opens a course page on a second origin. */
export async function onCoursePage(page, body, steps) {
  const course = await serve({
    pages: { "index.html": `<!doctype html><link rel="icon" href="data:,">${body}` },
  });
  try {
    await page.goto(course.url);
    await steps();
  } finally {
    course.close();
  }
}

/** Opens the dialog of the first figure in a panel, and reads its CSV. */
export async function dataOf(page, panel) {
  await page.locator(panel).getByRole("button", { name: "Data and downloads" }).first().click();
  const [link, headings, ...rows] = (await downloaded(page, "CSV with link"))
    .toString()
    .trim()
    .split("\n");
  const parsed = rows.map((row) => JSON.parse(`[${row.replaceAll(/-?inf|NaN|(?<=,)$/g, "null")}]`));
  return { link: link.slice(2), headings, rows: parsed };
}
