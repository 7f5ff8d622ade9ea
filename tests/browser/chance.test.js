// Noise in the sidebar and in Explore, and the Chance view.
import assert from "node:assert/strict";
import * as encarsia from "../../dist/encarsia.js";
import {
  answer,
  button,
  dataOf,
  downloaded,
  field,
  inkedShare,
  linked,
  pageTest,
  picture,
  session,
  settled,
  spot,
} from "./support.js";

await encarsia.default();

const BEETLES = "?model=ricker&r=1&K=8&start=8&noise.kind=demographic";
const seriesOf = ({ rows }, name) => rows.filter((row) => row[0] === name).map((row) => row[2]);

pageTest(
  "the view opens on an example, which Explore gets once it is changed",
  async ({ page, open }) => {
    await open();
    await button(page, "Chance").click();
    assert.match(
      await answer(page),
      /parasitoids die out within 100 generations in \d+% of runs \(\d+ to \d+%\)/,
    );
    for (const panel of [".fan", ".cloud", ".losses", ".risk", ".power"]) {
      assert.ok((await inkedShare(page.locator(panel))) > 0.002, panel);
    }
    assert.match(await page.locator(".rare").innerText(), /can invade.*1\.649.*without bound/s);
    await button(page, "Explore").click();
    assert.match(await answer(page), /^The populations circle a closed curve/);
    await button(page, "Chance").click();
    await field(page, "noise σ").fill("0.05");
    await button(page, "Explore").click();
    assert.match(await answer(page), /^In this run with noise,.*In the skeleton.*closed curve/s);
    assert.match(await page.locator(".fixed h2").innerText(), /of the skeleton/);
    await button(page, "Bifurcations").click();
    assert.match(await answer(page), /Neimark-Sacker.*about the skeleton/s);
  },
);

pageTest("the risk is the Markov chain's, and follows the parameter", async ({ page, open }) => {
  await open(`${BEETLES}&view=chance&chance.runs=10000&risk.vary=K:2:20`);
  // The chain of this model, on 400 states, gives 15.8%.
  const [, percent] = (await answer(page)).match(
    /dies out within 100 generations in (\d+)% of runs/,
  );
  assert.ok(Math.abs(percent - 15.8) < 2);
  const risk = page.locator(".risk .plot");
  await page.mouse.click(...(await spot(risk, 0.95, 0.5)));
  assert.match(await answer(page), /Nothing dies out|in 0\.0/);
  const clicked = Number(await field(page, "K").inputValue());
  assert.ok(clicked > 18);
  await risk.focus();
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.ok((await field(page, "K").inputValue()) < clicked);
});

pageTest("a link has one realisation, and Draw again another", async ({ page, open }) => {
  const request = { model: "ricker", params: { r: 1, K: 8 }, start: [8], noise: "demographic" };
  await open(`${BEETLES}&noise.seed=5`);
  const shown = await dataOf(page, ".series");
  assert.deepEqual(seriesOf(shown, "population x"), [
    ...encarsia.iterate({ ...request, seed: 5 }).series[0],
  ]);
  assert.deepEqual(seriesOf(shown, "population x, skeleton"), Array(101).fill(8));
  await page.keyboard.press("Escape");
  const before = await picture(page.locator(".series"));
  await button(page, "Draw again").press("Enter");
  await settled(page);
  assert.equal(await linked(page, "noise.seed"), "6");
  assert.notEqual(await picture(page.locator(".series")), before);
  await button(page, "Chance").click();
  await settled(page);
  const { quantiles } = encarsia.ensemble({ ...request, seed: 6, runs: 2000, quantiles: [0.95] });
  assert.deepEqual(seriesOf(await dataOf(page, ".fan"), "90% of runs, upper"), [
    ...quantiles[0][0],
  ]);
  assert.match((await downloaded(page, "SVG")).toString(), /<polygon/);
});

pageTest("the figures do not depend on the number of workers", async ({ page, open }) => {
  const pictures = [];
  for (const cores of [1, 5]) {
    await page.addInitScript((value) => {
      Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true });
    }, cores);
    await open(`${BEETLES}&view=chance&chance.runs=300`);
    pictures.push(
      await Promise.all([".fan", ".risk", ".power"].map((name) => picture(page.locator(name)))),
    );
  }
  assert.ok(pictures[0].every((own, index) => own === pictures[1][index]));
});

pageTest("a threshold ends Nicholson-Bailey's parasitoids", async ({ page, open }) => {
  await open("?model=nicholson-bailey");
  await field(page, "Threshold").fill("-1");
  await page.keyboard.press("Enter");
  assert.match(await page.getByRole("alert").innerText(), /0 or more/);
  await field(page, "Threshold").fill("1");
  await page.keyboard.press("Enter");
  let [hosts, parasitoids, generation] = [25, 10, 0];
  for (; parasitoids >= 1; generation++) {
    const escaping = Math.exp(-0.068 * parasitoids);
    [hosts, parasitoids] = [2 * hosts * escaping, hosts * (1 - escaping)];
  }
  assert.match(
    await answer(page),
    new RegExp(`^With the threshold, the parasitoids die out at generation ${generation}\\b`),
  );
});

pageTest(
  "a script's own draws are random in the view, and noise can be taken away",
  async ({ page, open }) => {
    const equations = "N <- 1\nfor (t in 1:99) N <- rpois(1, 2*N)";
    await open(`?${new URLSearchParams({ equations, view: "chance" })}`);
    // The root of q = exp(2(q − 1)) is 0.203.
    assert.match(await answer(page), /in (18|19|20|21|22|23)% of runs.*grow without bound/);
    await page.getByRole("combobox", { name: "Noise" }).selectOption("none");
    assert.match(await answer(page), /every run is the same/);
    await button(page, "Add noise").click();
    assert.match(await answer(page), /% of runs/);
  },
);

pageTest("an embedded figure has the noise's slider", async ({ page }) => {
  await page.goto(
    `${session.site.url}?view=chance&embed=controls&show.figures=answer,losses&show.sliders=noise.sigma`,
  );
  await field(page, "noise σ").fill("0");
  await page.getByText("Nothing dies out").waitFor();
  assert.equal(await page.locator(".panel").count(), 1);
});
