// The Fit view.
import assert from "node:assert/strict";
import {
  answer,
  button,
  dataOf,
  downloaded,
  field,
  pageTest,
  picture,
  settled,
} from "./support.js";

/** Counts of a Ricker population with r = 1.5 and K = 200, and noise that is the same each time. */
function counts(rows) {
  const all = [60];
  for (let row = 1; row < rows; row++) {
    const [last, noise] = [all.at(-1), 0.25 * Math.sin(row * row * 12.9898)];
    all.push(Math.round(last * Math.exp(1.5 * (1 - last / 200) + noise)));
  }
  return all;
}

/** The least-squares r and K, from the regression of growth on the count. */
function regression(all) {
  const [xs, ys] = [all.slice(0, -1), all.slice(1).map((next, row) => Math.log(next / all[row]))];
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const slope =
    (mean(xs.map((x, row) => x * ys[row])) - mean(xs) * mean(ys)) /
    (mean(xs.map((x) => x * x)) - mean(xs) ** 2);
  const r = mean(ys) - slope * mean(xs);
  return { r, K: -r / slope };
}

const text = (all, name = "tits") =>
  `year\t${name}\n${all.map((count, row) => `${1900 + row}\t${count}`).join("\n")}`;
const withTable = (data, rest = "model=ricker") =>
  `#view=fit&${rest}&fit.data=${encodeURIComponent(data)}`;
const choice = (page, name) => page.getByRole("combobox", { name, exact: true });

async function drop(page, name, contents) {
  const dataTransfer = await page.evaluateHandle(
    ([name, contents]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], name));
      return transfer;
    },
    [name, contents],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

pageTest("the example is fitted by hand before the best fit shows", async ({ page, open }) => {
  await open("?model=ricker&view=fit");
  const miss = async () => Number((await answer(page)).match(/miss by ([\d.]+)%/)[1]);
  const [before, line] = [await miss(), await picture(page.locator(".counts"))];
  assert.equal(await page.locator(".region, .profiles").count(), 0);
  await field(page, "K").fill("1.1");
  assert.notEqual(await miss(), before);
  assert.notEqual(await picture(page.locator(".counts")), line);
  await button(page, "Show the best fit").click();
  assert.match(await answer(page), /% of 200 bootstrap fits/);
  assert.equal(await page.locator("canvas:not(.empty)").count(), 8);
  await button(page, "Use the estimates").click();
  await button(page, "Hide the best fit").click();
  assert.ok((await miss()) < Math.min(before, 13));
});

pageTest(
  "pasted counts get their estimates, which one click takes to other views",
  async ({ page, open }) => {
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await open("?view=fit");
    await page.evaluate((text) => navigator.clipboard.writeText(text), text(counts(30)));
    await page.locator(".answer").click();
    await page.keyboard.press("Control+V");
    await button(page, "Fit one population: the Ricker map").click();
    assert.match(await answer(page), /^The fitted model settles in 100% of 200/);
    await button(page, "Use the estimates").click();
    for (const [name, want] of Object.entries(regression(counts(30)))) {
      assert.ok(Math.abs((await field(page, name).inputValue()) / want - 1) < 1e-7, name);
    }
    await button(page, "Explore").click();
    assert.match(
      await answer(page),
      new RegExp(`settles at ${Number(regression(counts(30)).K.toFixed(1))}`),
    );
    await page.waitForURL(/\/#.*fit\.data=year.*view=explore/);
    await page.reload();
    await button(page, "Fit").click();
    await page.getByText("“tits” was taken to count x.").waitFor();
    assert.ok(requests.every((url) => !url.split("#")[0].includes("tits")));
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest("a long table stays out of the link, and says so", async ({ page, open }) => {
  await open("?model=ricker&view=fit");
  await drop(page, "long.tsv", text(counts(1000)));
  await page.getByText("too large to travel in a link").waitFor();
  await choice(page, "Scale").selectOption("sqrt");
  await choice(page, "Model").selectOption("hassell");
  await settled(page);
  await page.goBack();
  assert.match(await answer(page), /settles in 100%/);
  assert.ok(page.url().length < 400);
  await button(page, "Share").click();
  await page.getByText("The table is too large for a link").waitFor();
  await page.reload();
  assert.match(await answer(page), /lacks its counts/);
  const buffer = Buffer.from(text(counts(1000)).replaceAll("\n", "\r\n"), "utf16le");
  await page.getByLabel("Open a table").setInputFiles({ name: "long.txt", mimeType: "", buffer });
  await page.getByText("from 999 counts").waitFor();
  assert.equal(await choice(page, "Scale").inputValue(), "sqrt");
});

pageTest("a bad table names its fault, offers a cure and loses nothing", async ({ page, open }) => {
  await open(withTable(text([4, 9, 0, 5, 6, 4, 8, 5])));
  assert.match(await answer(page), /“tits” is zero in line 4/);
  await button(page, "Use the square-root scale").press("Enter");
  await page.getByText("stays absent in this model").waitFor();
  await drop(page, "huge.csv", "1\n".repeat(1_100_000));
  await page.getByRole("alert").getByText("limit of 2 MB").waitFor();
  await drop(page, "broken.xlsx", "PK\x03\x04 and no more");
  await page.getByRole("alert").getByText("save it again").waitFor();
  assert.match(await field(page, "Your counts").inputValue(), /^year\ttits/);
  await field(page, "Your counts").fill(
    text(
      counts(20).map((count) => `${count},500`),
      "birds",
    ),
  );
  assert.match(await answer(page), /could be 60.5 or 60500/);
  await button(page, "Decimal comma").click();
  await page.getByRole("cell", { name: "60.5", exact: true }).waitFor();
  await button(page, "Explore").click();
  await drop(page, "counts.csv", "1,2");
  await page.getByText("drop it on the Fit view").waitFor();
});

pageTest("columns are matched by hand, and a ridge shows no number", async ({ page, open }) => {
  const rows = counts(30).map((count, row) => `${row},${10 + (row % 7)},${count}`);
  const model = `equations=${encodeURIComponent("x' = a*b*x*exp(-c*x); x >= 0")}`;
  await open(withTable(`week,rain,moths\n${rows.join("\n")}`, model));
  await choice(page, "Counts of x").selectOption({ label: "moths" });
  await settled(page);
  assert.match(await page.locator(".warnings").innerText(), /a and b, so these cannot be told/);
  assert.equal(await page.getByRole("cell", { name: "not determined" }).count(), 2);
  await page.getByRole("checkbox", { name: "Fit b" }).uncheck();
  await settled(page);
  const shown = await page.locator(".estimates tbody td").nth(1).innerText();
  assert.equal(shown, Math.exp(regression(counts(30)).r).toPrecision(3));
  assert.equal(await page.locator(".warnings").count(), 0);
});

pageTest("Compare ranks the catalogue, and opens a model on the counts", async ({ page, open }) => {
  await open(withTable(text(counts(60)), "model=logistic"));
  assert.match(await answer(page), /comes out negative/);
  await choice(page, "Model").selectOption("hassell");
  await button(page, "Compare").click();
  await settled(page);
  const rows = await page.locator(".compare tbody tr").allInnerTexts();
  const gaps = rows.map((row) => Number(row.split("\t")[1])).filter(Number.isFinite);
  assert.deepEqual([gaps.length, gaps[0], gaps], [4, 0, gaps.toSorted((a, b) => a - b)]);
  assert.match(rows.join("\n"), /Ricker map\t.*\t3\tsettles/);
  assert.match(rows.at(-1), /cannot predict/);
  await button(page.locator(".compare"), "Ricker map").click();
  assert.match(await answer(page), /“tits”/);
  assert.equal(await choice(page, "Model").inputValue(), "ricker");
});

pageTest("a column's name stays text, in the page and in every file", async ({ page, open }) => {
  const name = `=1+<b id=x>&"`;
  await open(withTable(text(counts(20), name)));
  assert.ok((await answer(page)).includes(name));
  const { headings, rows } = await dataOf(page, ".counts");
  assert.equal(headings, `"series","year","'=1+<b id=x>&"" (x)"`);
  assert.match((await downloaded(page, "SVG")).toString(), /=1\+&lt;b id=x&gt;&amp;/);
  assert.equal(await page.locator("#x").count(), 0);
  assert.deepEqual(
    rows.filter(([series]) => series === "counts").map(([, , count]) => count),
    counts(20),
  );
});

pageTest("an embedded fit has its figures, its warnings and no others", async ({ page, open }) => {
  await open(withTable(text(counts(8)), "model=ricker&embed=figure&show.figures=answer,region"));
  assert.match(await answer(page), /bootstrap fits/);
  assert.match(await page.locator(".warnings").innerText(), /too few rows/);
  assert.deepEqual(await page.locator(".panel h2").allInnerTexts(), ["Confidence region"]);
});
