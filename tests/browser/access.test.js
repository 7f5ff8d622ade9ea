import assert from "node:assert/strict";
import axe from "axe-core";
import { linked, pageTest, settled, spot } from "./support.js";

const VIEWS = [
  "explore",
  "bifurcations",
  "control",
  "plane",
  "basins",
  "chance",
  "space",
  "fit",
  "fit&model=hassell&fit.best=1&fit.compare=1&fit.data=4,7,9,8,9.5,7,9,8",
  "papers",
  "lessons",
]
  .map((view) => `?view=${view}`)
  .concat("?paper=shabbir-2023", "?view=lessons&lesson.name=eigenvalues", "?embed=controls&r=oops");

async function violations(page) {
  // The progress bar fades in while a figure sharpens, and has no contrast halfway.
  await settled(page);
  await page.evaluate(axe.source);
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
  const result = await page.evaluate(
    (runOnly) => globalThis.axe.run({ runOnly, iframes: false }),
    runOnly,
  );
  const sideways = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
  return result.violations
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`)
    .concat(sideways ? ["it scrolls sideways"] : []);
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
]) {
  pageTest(
    `no view or dialog breaks WCAG 2.1 AA, ${colorScheme} at ${width} px`,
    async ({ page, open }) => {
      const found = [];
      for (const view of VIEWS) {
        await open(view);
        found.push(...(await violations(page)).map((fault) => `${view}: ${fault}`));
      }
      await open();
      const onPhone = width < 400 ? ["View: Explore", "Settings", "Model"] : [];
      const names = [
        "Share",
        "Data and downloads",
        "Keep",
        "Step the orbit",
        ...onPhone,
        "Edit equations",
      ];
      for (const name of names) {
        await page.getByRole("button", { name }).first().press("Enter");
        found.push(...(await violations(page)).map((fault) => `${name}: ${fault}`));
        await page.keyboard.press("Escape");
      }
      assert.deepEqual(found, []);
    },
    { colorScheme, reducedMotion: "reduce", viewport: { width, height: 800 } },
  );
}

pageTest(
  "a figure has words and a table, and takes a tap",
  async ({ page, open }) => {
    await open("?model=logistic&r=3.2&vary=r:2.5:4");
    const diagram = page.locator(".diagram .plot").first();
    assert.match(
      await diagram.getByRole("img").getAttribute("aria-label"),
      /r from 2.5 to 4.*flip at \(3, 0.6667\)/,
    );
    await page.touchscreen.tap(...(await spot(diagram, 0.9, 0.5)));
    await settled(page);
    assert.ok(Number(await linked(page, "r")) > 3.7);
    await page.locator(".series").getByRole("button", { name: "Data and downloads" }).tap();
    const [, generation, x] = await page
      .locator("dialog tbody tr")
      .first()
      .getByRole("cell")
      .allInnerTexts();
    const start = Number(await linked(page, "start"));
    assert.deepEqual([generation, Number(x)], ["0", Number(start.toPrecision(7))]);
  },
  { hasTouch: true, viewport: { width: 360, height: 800 } },
);
