import assert from "node:assert/strict";
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIST, serve } from "./server.js";
import {
  answer,
  field,
  inkedShare,
  onCoursePage,
  ownFont,
  pageTest,
  session,
  settled,
  spot,
} from "./support.js";

pageTest("a sandboxed frame fits, scrolls with its page and keeps no history", async ({ page }) => {
  const source = `${session.site.url}?model=logistic&r=3.2&embed=controls&show.figures=answer,series,phase&show.sliders=r`;
  const body = `<iframe sandbox="allow-scripts" width="760" height="420" src="${source}"></iframe><div style="height:4000px"></div>`;
  await onCoursePage(page, body, async () => {
    const frame = await (await page.$("iframe")).contentFrame();
    assert.match(await answer(frame), /period 2/);
    await ownFont(frame);
    const entries = await page.evaluate(() => history.length);
    assert.equal(await frame.getByRole("slider").count(), 1);
    await field(frame, "r").fill("3.5");
    await field(frame, "r").press("Enter");
    assert.match(await answer(frame), /period 4/);
    assert.ok((await inkedShare(frame.locator(".series"))) > 0.01);
    assert.equal(await page.evaluate(() => history.length), entries);
    assert.equal(await frame.evaluate(() => document.documentElement.scrollHeight), 420);
    const full = await frame.getByRole("link", { name: "Open in full" }).getAttribute("href");
    assert.ok(full.includes("r=3.5") && !full.includes("embed"));
    await page.mouse.move(...(await spot(frame.locator(".series .plot"), 0.5, 0.5)));
    await page.mouse.wheel(0, 300);
    await page.waitForFunction(() => scrollY > 0);
  });
});

pageTest(
  "ten elements on another origin load lazily and talk with their page",
  async ({ page }) => {
    const element = `<encarsia-figure query="model=logistic&r=3.2&show.figures=answer,series"></encarsia-figure><div style="height:1500px"></div>`;
    await onCoursePage(
      page,
      `<script src="${session.site.url}embed.js"></script>${element.repeat(10)}`,
      async () => {
        const figures = page.locator("encarsia-figure");
        const inside = (index) => figures.nth(index).frameLocator("iframe");
        const loaded = () =>
          page.frames().filter((frame) => frame.url().startsWith(session.site.url));
        await inside(0).getByText("period 2").waitFor();
        assert.equal(loaded().length, 1);
        await figures.evaluateAll((all) => {
          for (const figure of all) figure.setParams({ r: 3.5 });
          addEventListener("change", ({ detail }) => Object.assign(globalThis, { heard: detail }));
        });
        await inside(0).getByText("period 4").waitFor();
        await field(inside(0), "r").fill("2.5");
        await field(inside(0), "r").press("Enter");
        await page.waitForFunction(() => globalThis.heard?.params.r === 2.5);
        await figures.first().evaluate((figure) => figure.setParams({ q: 1 }));
        await page.waitForFunction(() => globalThis.heard.problems[0]?.includes("q"));

        const { height } = await figures.first().boundingBox();
        await figures.first().evaluate((figure) => figure.setAttribute("query", "model=henon"));
        await inside(0).getByText("Fixed points", { exact: true }).waitFor();
        await settled(loaded()[0]);
        assert.ok((await figures.first().boundingBox()).height > height + 300);
        assert.ok(
          await loaded()[0].evaluate(() => document.documentElement.scrollHeight <= innerHeight),
        );

        await figures.last().scrollIntoViewIfNeeded();
        await inside(9).getByText("period 4").waitFor();
        assert.equal(loaded().length, 2);
      },
    );
  },
);

pageTest("the element's script also loads as a module", async ({ page }) => {
  const site = await serve({ headers: { "access-control-allow-origin": "*" } });
  const body = `<script type="module" src="${site.url}embed.js"></script><encarsia-figure query="model=logistic&r=3.2"></encarsia-figure>`;
  await onCoursePage(page, body, () =>
    page.frameLocator("iframe").getByText("period 2").waitFor(),
  ).finally(site.close);
});

pageTest(
  "the single file works alone, from disk and offline",
  async ({ page }) => {
    const folder = await mkdtemp(join(tmpdir(), "encarsia-"));
    await copyFile(join(DIST, "encarsia.html"), join(folder, "lab.html"));
    await page.goto(`${pathToFileURL(join(folder, "lab.html"))}?model=logistic&r=3.2`);
    await rm(folder, { recursive: true });
    assert.match(await answer(page), /period 2/);
    assert.ok((await inkedShare(page.locator(".diagram"))) > 0.005);
    await ownFont(page);
    assert.match(await page.locator("#font-licence").textContent(), /SIL Open Font License/);
    await page.getByRole("button", { name: "Papers" }).click();
    await page
      .getByRole("link", { name: /Shabbir/ })
      .first()
      .click();
    await page.locator(".thumbnail canvas:not(.empty)").first().waitFor();
  },
  { offline: true },
);

pageTest("the page works under a strict content security policy", async ({ page }) => {
  const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:";
  const site = await serve({ headers: { "content-security-policy": policy } });
  try {
    for (const view of [
      "lessons&lesson.name=eigenvalues",
      "bifurcations",
      "control",
      "plane",
      "basins",
      "chance",
      "space",
      "fit&model=ricker&fit.best=1",
      "explore",
    ]) {
      await page.goto(`${site.url}?view=${view}`);
      await settled(page);
    }
    assert.match(await answer(page), /closed curve/);
    await ownFont(page);
    await page.getByRole("button", { name: "Share" }).click();
    await page.locator("dialog iframe").scrollIntoViewIfNeeded();
    await page.frameLocator("dialog iframe").getByText("closed curve").first().waitFor();
  } finally {
    site.close();
  }
});
