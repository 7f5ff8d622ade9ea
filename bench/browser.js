// The built site in headless Chromium.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";
import sirv from "sirv";

/** @typedef {import("playwright-core").Page} Page */

/** A page on which `memory` works, the address of the site, and the function that ends both. */
export async function openBrowser() {
  const server = createServer(sirv(join(import.meta.dirname, "../dist"))).listen(0, "127.0.0.1");
  await once(server, "listening");
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(() => {
    // Only diagrams, planes, basins and lattices are made of images.
    const put = CanvasRenderingContext2D.prototype.putImageData;
    CanvasRenderingContext2D.prototype.putImageData = function (/** @type {ImageData} */ image) {
      performance.mark("image");
      Reflect.apply(put, this, [image, 0, 0]);
    };
  });
  await page.addInitScript(`{
    const instantiate = WebAssembly.instantiate;
    globalThis.memories = [];
    WebAssembly.instantiate = async (...given) => {
      const instance = await instantiate(...given);
      memories.push(instance.exports.memory);
      return instance;
    };
  }`);
  const site = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { page, site, close };
}

/** @param {Page} page */
export async function rest(page) {
  await page.waitForTimeout(50);
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
}

/** The scripts' heap, and the WebAssembly memory of the page and its workers, in megabytes. @param {Page} page */
export async function memory(page) {
  const tools = await page.context().newCDPSession(page);
  await tools.send("HeapProfiler.collectGarbage");
  let bytes = (await tools.send("Runtime.getHeapUsage")).usedSize;
  const linear = "wasm_bindgen().then((module) => module.memory.buffer.byteLength)";
  bytes += Number(
    await page.evaluate("memories.reduce((sum, own) => sum + own.buffer.byteLength, 0)"),
  );
  for (const worker of page.workers()) bytes += Number(await worker.evaluate(linear));
  return (bytes / 1e6).toFixed(1);
}
