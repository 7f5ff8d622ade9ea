import assert from "node:assert/strict";
import init, { lattice } from "../../dist/encarsia.js";
import {
  answer,
  button,
  dataOf,
  downloaded,
  drag,
  field,
  inkedShare,
  linked,
  onCoursePage,
  pageTest,
  picture,
  session,
  settled,
  spot,
} from "./support.js";

await init();

const CLASSIC =
  "?view=space&model=nicholson-bailey&r=2&a=1&c=1&start=1,0.5&space.width=30&space.height=30&space.at=2:0";
const PAUSED = "space.paused=1";
/** Nothing grows and nothing moves, so the cells show what was done to them. */
const STILL = `?view=space&equations=x'=r*x;r=1;x=2;x>=0&space.width=9&space.height=9&space.dispersal=0&${PAUSED}`;

const choose = (page, name, label) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });
const plot = (page) => page.locator(".lattice .plot");

async function generation(page) {
  return Number((await page.locator(".generation").innerText()).replaceAll(/\D/g, ""));
}

function reaches(page, wanted) {
  return page.waitForFunction(
    (wanted) => document.querySelector(".generation")?.textContent.replaceAll(/\D/g, "") >= wanted,
    wanted,
  );
}

/** The values in the cells, by variable and then row by row. */
async function cells(page) {
  const { rows } = await dataOf(page, ".lattice");
  await page.keyboard.press("Escape");
  return rows.filter((row) => row[3] !== null).map((row) => row[3]);
}

pageTest("the lattice plays at once, pauses, steps and begins again", async ({ page, open }) => {
  await open("?view=space");
  await reaches(page, 12);
  assert.match(await answer(page), /The populations persist so far/);
  await button(page, "Pause the lattice").click();
  await settled(page);
  const [paused, still] = [await generation(page), await picture(plot(page))];
  assert.ok((await inkedShare(plot(page))) > 0.001);
  await page.waitForTimeout(500);
  assert.deepEqual(
    [await picture(plot(page)), await linked(page, "space.step")],
    [still, String(paused)],
  );
  await button(page, "Step").click();
  await reaches(page, paused + 1);
  await button(page, "Reset").click();
  await page.getByText("generation 0", { exact: true }).waitFor();
  await page.waitForFunction(() => !location.search.includes("space.step"));
  await page.goBack();
  await reaches(page, paused + 1);
});

pageTest("the page's lattice is the module's", async ({ page, open }) => {
  await open(
    `${CLASSIC}&space.dispersal=0.2,0.89&space.step=50&noise.kind=environmental&noise.seed=7&${PAUSED}`,
  );
  const request = {
    model: "nicholson-bailey",
    params: { a: 1 },
    start: [1, 0.5],
    noise: "environmental",
    seed: 7,
  };
  const expected = lattice({ ...request, steps: 50, dispersal: [0.2, 0.89], at: [2, 0] }).cells;
  assert.deepEqual(
    await cells(page),
    expected.flatMap((plane) => [...plane]),
  );
});

pageTest(
  "a link opens on the same cells, after sliders and brushes have acted on them",
  async ({ page, open }) => {
    await open(`${CLASSIC}&noise.kind=environmental&space.speed=30`);
    await reaches(page, 20);
    await field(page, "dispersal of P").fill("0.8");
    await drag(plot(page), [0.4, 0.4], [0.6, 0.6]);
    await choose(page, "A touch", "paints a patch");
    await drag(plot(page), [0.6, 0.3], [0.4, 0.5]);
    await field(page, "r").fill("2.2");
    await reaches(page, (await generation(page)) + 5);
    const [played, at] = [await cells(page), await generation(page)];
    await page.waitForFunction((at) => location.href.includes(`space.step=${at}&`), at);
    assert.match(await linked(page, "space.earlier"), /^\d+:dispersal\.P:0\.5,\d+:r:2$/);
    await page.reload();
    await settled(page);
    assert.deepEqual([await generation(page), await cells(page)], [at, played]);
  },
);

pageTest(
  "the keyboard releases, clears, paints a patch and chooses a cell",
  async ({ page, open }) => {
    await open(`${STILL}&space.start=empty`);
    assert.match(await answer(page), /The lattice is empty/);
    const touch = async (tool) => {
      await choose(page, "A touch", tool);
      await plot(page).press("Enter");
      await settled(page);
    };
    const sum = async () => (await cells(page)).reduce((sum, x) => sum + x);
    await touch("releases x");
    assert.equal(await sum(), 9 * 2);
    await choose(page, "Brush", "one cell");
    await touch("paints a patch");
    await field(page, "Value in the patch").fill("5");
    await field(page, "Value in the patch").press("Enter");
    await button(page, "Step").click();
    await reaches(page, 1);
    assert.equal(await sum(), 8 * 2 + 10);
    await touch("clears cells");
    assert.equal(await sum(), 8 * 2);
    await choose(page, "A touch", "chooses a cell");
    for (const key of [...Array(3).fill("ArrowLeft"), "Enter"]) await plot(page).press(key);
    await settled(page);
    assert.match(
      await page.locator(".totals canvas").last().getAttribute("aria-label"),
      /in cell \(1, 4\)/,
    );
  },
);

pageTest("each example has its sentence", async ({ page, open }) => {
  await open("?view=space");
  for (const [example, sentence] of [
    ["spirals", /persist so far.*unstable even in a single patch/s],
    ["irregular waves", /persist so far/],
    ["a crystal", /persist so far.*a pattern of its own: ripples about 2 cells/s],
    ["dying out", /die out by generation/],
    ["a pattern by dispersal", /Dispersal by itself makes a pattern/],
    ["an invasion along a row", /Dispersal by itself makes no pattern/],
  ]) {
    await choose(page, "Example", example);
    await settled(page);
    await field(page, "Steps a second").fill("1000");
    await field(page, "Steps a second").press("Enter");
    await page.waitForFunction(
      () =>
        document.querySelector('.lattice [data-verb="Play"]') ||
        document.querySelector(".generation").textContent.includes(","),
    );
    assert.match(await answer(page), sentence, example);
  }
});

pageTest("a row gives the speed of its front", async ({ page, open }) => {
  await open(
    `?view=space&model=ricker&r=1.2&start=0.1&space.width=400&space.height=1&space.at=0:0&space.dispersal=0.3&space.step=400&${PAUSED}`,
  );
  // The least of (1.2 + ln(0.7 + 0.3 cosh s))/s is 0.8370, which a front approaches from below.
  assert.match(
    await page.locator(".lattice .notes").innerText(),
    /advances by 0\.83\d? cells a generation\. Linear theory gives 0\.837 into empty/,
  );
});

pageTest("a stop is told with its cell, and a slider can undo it", async ({ page, open }) => {
  await open(
    "?view=space&equations=x'=x-h;h=1;x=3;x>=0&space.width=1&space.height=1&space.dispersal=0",
  );
  await page
    .getByText("x becomes negative at generation 4, in cell (0, 0)")
    .or(page.getByText(/dies out by generation 3/))
    .first()
    .waitFor();
  await button(page, "Play the lattice").waitFor();
  await field(page, "h").fill("-1");
  await reaches(page, 6);
});

pageTest("it is idle out of sight", async ({ page }) => {
  const frame = `<iframe width="700" height="500" src="${session.site.url}?view=space&embed=controls&space.speed=60"></iframe>`;
  await onCoursePage(page, `${frame}<div style="height: 4000px"></div>`, async () => {
    const [, inner] = page.frames();
    await reaches(inner, 5);
    await page.evaluate(() => scrollTo(0, 3000));
    await page.waitForTimeout(1000);
    const left = await generation(inner);
    await page.waitForTimeout(1000);
    assert.equal(await generation(inner), left);
    await page.evaluate(() => scrollTo(0, 0));
    await reaches(inner, left + 5);
  });
});

pageTest(
  "it starts paused under reduced motion",
  async ({ page, open }) => {
    await open("?view=space");
    await page.waitForTimeout(500);
    assert.equal(await generation(page), 0);
    await button(page, "Play the lattice").press("Enter");
    await reaches(page, 3);
  },
  { reducedMotion: "reduce" },
);

pageTest(
  "a finger paints, and does not scroll the page",
  async ({ page, open }) => {
    await open(`${STILL}&space.start=empty`);
    const tools = await page.context().newCDPSession(page);
    const [x, y] = await spot(plot(page), 0.55, 0.7);
    const scrolled = await page.evaluate(() => scrollY);
    await tools.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    for (let up = 10; up <= 100; up += 10) {
      await tools.send("Input.dispatchTouchEvent", {
        type: "touchMove",
        touchPoints: [{ x, y: y - up }],
      });
    }
    await tools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    assert.match(await answer(page), /persists/);
    await page.waitForFunction(() => /space\.paint=r1(,\d:\d){4}/.test(location.search));
    assert.equal(await page.evaluate(() => scrollY), scrolled);
  },
  { viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true },
);

pageTest(
  "a film has a hundred pictures that a browser can decode, and its link",
  async ({ page, open }) => {
    await open(`${CLASSIC}&space.step=300&${PAUSED}`);
    const film = await downloaded(page, "Download a film");
    const seen = await page.evaluate(
      async (bytes) => {
        const decoder = new ImageDecoder({ type: "image/gif", data: new Uint8Array(bytes) });
        await decoder.tracks.ready;
        const { image } = await decoder.decode({ frameIndex: 99 });
        return [decoder.tracks.selectedTrack.frameCount, image.displayWidth, image.duration];
      },
      [...film],
    );
    assert.deepEqual(seen, [100, 510, 100_000]);
    assert.ok(film.includes("model=nicholson-bailey"));
    assert.equal(await generation(page), 300);
  },
);
