// Playing, keeping and printing.
import assert from "node:assert/strict";
import {
  answer,
  button,
  dataOf,
  drag,
  field,
  linked,
  pageTest,
  picture,
  settled,
} from "./support.js";

/** The points of each series in a panel's first figure, by the series' name. */
async function seriesOf(page, panel) {
  await settled(page);
  const [{ rows }, series] = [await dataOf(page, panel), {}];
  await page.keyboard.press("Escape");
  for (const [name, x, y] of rows) {
    series[name] ??= [];
    series[name].push([x, y]);
  }
  return series;
}

const DOUBLING = `?${new URLSearchParams({ equations: "x' = a*x; y' = y + 1; a = 2 in 1..3", start: "1,0" })}`;

pageTest("the orbit plays in the series and the portrait together", async ({ page, open }) => {
  await open(`${DOUBLING}&series.steps=12`);
  const entries = await page.evaluate(() => history.length);
  await button(page.locator(".phase"), "Play the orbit").click();
  await page.waitForFunction(() => document.querySelector(".scrubber input")?.value >= 2);
  await button(page.locator(".series"), "Pause the orbit").click();
  const at = Number(await page.getByRole("slider", { name: "Generation" }).first().inputValue());
  const generations = Array.from({ length: at + 1 }, (_, n) => n);
  assert.deepEqual(
    (await seriesOf(page, ".series")).x,
    generations.map((n) => [n, 2 ** n]),
  );
  assert.deepEqual(
    (await seriesOf(page, ".phase")).dots,
    generations.map((n) => [2 ** n, n]),
  );
  assert.equal(await linked(page, "play.at"), String(at));
  assert.equal(await page.evaluate(() => history.length), entries + 1);

  await page.getByRole("slider", { name: "Generation" }).first().fill("10");
  await button(page.locator(".series"), "Play the orbit").click();
  await page.getByText("Generation 12").first().waitFor();
  await button(page.locator(".series"), "Play the orbit").waitFor();
  await button(page.locator(".series"), "Show all").click();
  assert.equal(await linked(page, "play.at"), null);
});

pageTest(
  "under reduced motion, the cobweb and a slider take one step a press",
  async ({ page, open }) => {
    await open(`?${new URLSearchParams({ equations: "x' = a*x; a = 2 in 1..3", start: 1 })}`);
    assert.equal(await page.getByRole("button", { name: /^Play/ }).count(), 0);
    for (let press = 0; press < 3; press++)
      await button(page.locator(".phase"), "Step the orbit").press("Enter");
    await page.waitForTimeout(1000);
    assert.deepEqual((await seriesOf(page, ".phase")).line, [
      [1, 1],
      [1, 2],
      [2, 2],
      [2, 4],
    ]);
    await button(page, "Step a").click();
    await page.waitForTimeout(500);
    assert.equal(await field(page, "a").inputValue(), "2.1");
  },
  { reducedMotion: "reduce" },
);

pageTest("a slider plays to its end, and a hand on it stops it", async ({ page, open }) => {
  await open("?model=logistic&r=3.8");
  await button(page, "Play r").click();
  await button(page, "Play r").waitFor();
  assert.equal(await field(page, "r").inputValue(), "4");
  await button(page, "Play r").click();
  await page.waitForFunction(() => document.querySelector(".slider .number").value < 2);
  // Entering the field is enough: no tick may replace what is about to be typed.
  await field(page, "r").focus();
  await button(page, "Play r").waitFor();
  assert.ok(Number(await field(page, "r").inputValue()) < 4);
  await field(page, "r").fill("2.5");
  assert.match(await answer(page), /settles at 0\.6\./);
});

pageTest("Keep leaves the curves of a setting, in the link too", async ({ page, open }) => {
  await open(`${DOUBLING}&series.steps=3&phase.steps=3`);
  await button(page, "Keep").click();
  await field(page, "a").fill("3");
  await field(page, "a").press("Enter");
  const series = await seriesOf(page, ".series");
  assert.deepEqual(
    series["kept x"].map(([, x]) => x),
    [1, 2, 4, 8],
  );
  assert.deepEqual(
    series.x.map(([, x]) => x),
    [1, 3, 9, 27],
  );
  assert.deepEqual((await seriesOf(page, ".phase"))["kept dots"].at(-1), [8, 3]);
  const figure = page.locator(".series");
  assert.match(await figure.getByRole("img").getAttribute("aria-label"), /kept: a = 2\./);
  const shown = await picture(figure);
  await page.reload();
  await settled(page);
  assert.ok((await picture(figure)) === shown);
  await button(page, "Clear the kept curves").click();
  assert.equal((await seriesOf(page, ".series"))["kept x"], undefined);
});

pageTest("branches and bifurcation curves are kept too", async ({ page, open }) => {
  const equations = "x' = a*b*c*x*(1 - x); a = 2 in 1.5..2.5; b = 1 in 0.9..2; c = 1";
  const link = `?${new URLSearchParams({ equations, "keep.values": "c:1.25", "plane.y": "b:0.9:2" })}`;
  await open(`${link}&view=bifurcations`);
  const branch = (await seriesOf(page, ".diagram"))["kept stable"];
  assert.ok(branch.every(([a, x]) => Math.abs(x - (1 - 1 / (1.25 * a))) < 1e-9));
  await open(`${link}&view=plane`);
  const flips = (await seriesOf(page, ".map"))["kept flip"];
  assert.ok(flips.every(([a, b]) => Math.abs(1.25 * a * b - 3) < 1e-7));
});

/** For each figure of a text, whether it is drawn, and on white. */
function onPaper() {
  return [...document.querySelectorAll(".picture")].map((picture) => {
    const canvas = picture.querySelector("canvas:not(.empty)");
    return canvas?.getContext("2d").getImageData(0, 0, 1, 1).data.join() === "255,255,255,255";
  });
}

pageTest(
  "a text prints with figures that were never in view, and in light",
  async ({ page, open }) => {
    await page.addInitScript(`addEventListener("load", () => {
    globalThis.print = () => {
      dispatchEvent(new Event("beforeprint"));
      globalThis.printed = (${onPaper})();
      dispatchEvent(new Event("afterprint"));
    };
  })`);
    for (const [link, count] of [
      ["?paper=din-khan", 12],
      ["?view=lessons&lesson.name=chaos", 4],
    ]) {
      await open(link);
      await button(page, "Print").click();
      await page.waitForFunction(() => globalThis.printed, null, { timeout: 120_000 });
      assert.deepEqual(await page.evaluate(() => globalThis.printed), Array(count).fill(true));
      assert.equal(await page.evaluate(() => scrollY), 0);
    }
    await settled(page);
    assert.ok(!(await page.evaluate(onPaper)).includes(true), "the screen is dark again");
  },
  { colorScheme: "dark", viewport: { width: 900, height: 500 } },
);

pageTest("a lesson's figure plays, and follows a held slider", async ({ page, open }) => {
  await open("?view=lessons&lesson.name=nicholson-bailey");
  const figure = page.locator(".live").first();
  await button(figure, "Play the orbit").click();
  await page.waitForFunction(() => document.querySelector(".scrubber input")?.value >= 3);
  await drag(figure.getByRole("slider", { name: "start of P" }), [0.2, 0.5], [1, 0.5]);
  assert.equal(await field(figure, "start of P").inputValue(), "50");
});

pageTest(
  "on the axis of a kept diagram, the present one stays a whole line",
  async ({ page, open }) => {
    const equations = "x' = x/2 + k*(1 + a); a = 0.5 in 0..1; k = 1";
    for (const kept of [20, 2000]) {
      await open(`?${new URLSearchParams({ equations, "keep.values": `k:${kept}` })}`);
      const gaps = await page
        .locator(".diagram canvas")
        .first()
        .evaluate((canvas) => {
          const hasBlue = (x) => {
            const { data } = canvas.getContext("2d").getImageData(x, 0, 1, canvas.height);
            return data.some((red, index) => index % 4 === 0 && data[index + 2] - red > 60);
          };
          return Array.from({ length: canvas.width - 80 }, (_, x) => x + 66).filter(
            (x) => !hasBlue(x),
          );
        });
      assert.deepEqual(gaps, [], `k = ${kept}`);
    }
  },
);
