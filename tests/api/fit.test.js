import assert from "node:assert/strict";
import { test } from "node:test";
import init, { fit, table } from "../../dist/encarsia.js";

await init();

const near = (got, want) => assert.ok(Math.abs(got / want - 1) < 1e-6, `${got}, not ${want}`);
const refuses = (call, request, message) =>
  assert.throws(() => call(request), { name: "EncarsiaError", message });

/** The logarithms of its four rates of growth are 1, 2, 0 and 1 times that of 2. */
const DOUBLING = { equations: "N' = N*exp(r)", data: "year,N\n1,1\n2,2\n3,8\n4,8\n5,16" };

test("a table is text or bytes, and gives named columns", () => {
  const text = "Zählung im Gewächshaus\n\nJahr;Haus;Wirte\n1990;Ost;12,5\n1991;West;\n";
  for (const data of [text, Buffer.from(text, "latin1"), Buffer.from(text, "utf16le")]) {
    const { columns, notes } = table({ data });
    assert.deepEqual(columns[2], {
      name: "Wirte",
      values: Float64Array.of(12.5, Number.NaN),
      labels: null,
      fault: null,
    });
    assert.deepEqual(columns[1].labels, ["Ost", "West"]);
    assert.match(notes.join(), /Gewächshaus/);
  }
  refuses(table, { data: "n\tm\n1,250\t2,500" }, /1.25 or 1250/);
  assert.equal(table({ data: "n\tm\n1,250\t2,500", decimal: "point" }).columns[0].values[0], 1250);
  refuses(table, { data: new Uint8Array(2_000_001) }, /limit of 2 MB/);
  refuses(table, { data: [1, 2] }, /data must be a string/);
  refuses(table, {}, /data is missing/);
});

test("the fit of a mean has the textbook's numbers", () => {
  const found = fit({ ...DOUBLING, bootstrap: 20 });
  const [mean, error] = [Math.LN2, Math.LN2 * Math.sqrt(2 / 3 / 4)];
  near(found.params.r, mean);
  near(found.standardErrors.r, error);
  // Student's t at 97.5% with 3 degrees of freedom.
  near(found.intervals.r[1], mean + 3.182446305 * error);
  near(found.sumOfSquares, 2 * Math.LN2 ** 2);
  near(found.sigma.process[0], Math.LN2 * Math.SQRT1_2);
  near(found.logLikelihood, -2 * (Math.log(Math.PI * Math.LN2 ** 2) + 1) - 11 * Math.LN2);
  near(found.aic, 4 - 2 * found.logLikelihood);
  near(found.series[0].predicted[0][3], 16);
  assert.deepEqual([found.start, found.sigma.observation, found.columns], [[1], [0], ["N"]]);
  assert.match(found.warnings.join(), /too few rows/);
  const grows = found.bootstrap.params.r.filter((r) => r > 0).length;
  assert.equal(found.bootstrap.shares.grow, grows / 20);
});

test("columns, the time, its step and the replicates can be named", () => {
  const data = "n,box,day\n1,a,0\n3,b,0\n2,a,7\n12,b,7\n2,a,14\n24,b,14";
  const request = { ...DOUBLING, data, columns: { N: "n" }, time: "day", replicates: "box" };
  const found = fit({ ...request, step: 7 });
  near(found.params.r, Math.LN2);
  assert.deepEqual(found.series[1].times, Float64Array.of(0, 7, 14));
  refuses(fit, request, /set the step to 7/);
  assert.equal(fit({ ...request, time: null, replicates: null }).observations, 5);
});

test("an orbit begins at the request's start, or at the first row", () => {
  const request = { ...DOUBLING, error: "observation" };
  near(fit(request).params.r, (32 / 30) * Math.LN2);
  near(fit({ ...request, start: [2] }).params.r, (22 / 30) * Math.LN2);
});

test("a bad request names its fault", () => {
  const faults = [
    [{ data: "t,N\n0,4\n1,0\n2,5\n3,6\n4,4\n" }, /zero.*square-root/],
    [{ columns: { N: "count" } }, /no column "count"/],
    [{ columns: { M: "N" } }, /no variable "M"/],
    [{ free: ["s"] }, /no parameter or variable "s"/],
    [{ error: "proces" }, /did you mean.*process/],
    [{ step: 0 }, /step must be/],
    [{ bootstrap: 1e6 }, /bootstrap must be from 0 to 10000/],
    [{ control: "hybrid" }, /no control/],
  ];
  for (const [change, message] of faults) refuses(fit, { ...DOUBLING, ...change }, message);
});
