import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as encarsia from "../../dist/encarsia.js";

const functions = { ...encarsia };
const { classify, describe, iterate, models, sweep } = functions;

test("a call before init() says what to do", async () => {
  assert.throws(models, { name: "EncarsiaError", message: /init\(\)/ });
  await init();
});

test("a catalogue model and its description are the same map", () => {
  assert.equal(models().length, 23);
  for (const { id, name, equations } of models()) {
    const description = describe({ model: id });
    assert.ok(name && equations.includes("# Source: "), id);
    for (const { meaning, min, value, max } of description.parameters) {
      assert.ok(meaning && min <= value && value <= max, id);
    }
    assert.deepEqual(iterate({ equations: description.equations }), iterate({ model: id }));
  }
});

test("bulk data is a Float64Array, and a stopped column says why", () => {
  const vary = { name: "r", from: 2.5, to: 5, count: 2 };
  const result = sweep({ model: "logistic", vary, keep: 2, lyapunov: true });
  for (const data of [result.values, result.series[0], result.exponents]) {
    assert.ok(data instanceof Float64Array);
  }
  assert.ok(Math.abs(result.exponents[0] - Math.log(0.5)) < 1e-12);
  assert.deepEqual([...result.series[0].slice(2), result.exponents[1]], [NaN, NaN, NaN]);
  assert.deepEqual(
    result.stops.map(({ column, reason }) => [column, reason]),
    [[1, "overflow"]],
  );
});

test("bad input is refused by name, and the module stays usable", () => {
  const henon = { model: "henon" };
  const vary = { name: "a", from: 0, to: 1 };
  for (const [call, request, message] of [
    ["classify", { model: "hassel-varley" }, /"hassell-varley"/],
    ["classify", { ...henon, params: { growth: 2 } }, /growth.*a, b/],
    ["classify", { ...henon, params: { a: "2" } }, /params\.a must be a finite number/],
    ["classify", { ...henon, params: { a: Number.NaN } }, /params\.a/],
    ["classify", { ...henon, period: 0 }, /period/],
    ["classify", { ...henon, equations: "x' = x" }, /not both/],
    ["classify", {}, /model or equations/],
    ["classify", undefined, /plain object/],
    ["iterate", { ...henon, start: [1] }, /start/],
    ["iterate", { model: "ricker", start: [-1] }, /negative x/],
    ["iterate", { ...henon, stepz: 5 }, /stepz.*"steps"/],
    ["iterate", { ...henon, steps: 1e12 }, /steps/],
    ["iterate", { ...henon, steps: 1.5 }, /steps/],
    ["iterate", { ...henon, discard: 1e300 }, /discard/],
    ["lyapunov", { ...henon, steps: 0 }, /steps/],
    ["iterate", { ...henon, noise: "enviromental" }, /noise.*"environmental"/],
    ["iterate", { ...henon, threshold: -1 }, /threshold/],
    ["iterate", { ...henon, seed: 0.5 }, /seed/],
    ["iterate", { ...henon, seed: 2 ** 53 }, /seed/],
    ["iterate", { ...henon, params: { "noise.sigma": 1 } }, /noise\.sigma/],
    ["classify", { ...henon, seed: 1 }, /seed/],
    ["ensemble", { equations: "e ~ normal(0, -1); x' = x + e" }, /normal/],
    ["ensemble", { ...henon, runs: 0 }, /runs/],
    ["ensemble", { ...henon, runs: 1e7, steps: 1e6 }, /runs or steps/],
    ["ensemble", { ...henon, steps: 1e12 }, /steps/],
    ["ensemble", { ...henon, quantiles: [95] }, /quantiles/],
    ["risk", henon, /vary is missing/],
    ["sweep", henon, /vary is missing/],
    ["sweep", { ...henon, vary: { ...vary, cuont: 3 } }, /vary\.cuont/],
    ["sweep", { ...henon, vary: { ...vary, count: 1e6 }, keep: 1e3, discard: 0 }, /keep/],
  ]) {
    assert.throws(() => functions[call](request), { name: "EncarsiaError", message });
  }
  assert.throws(() => describe({ equations: "x' = 1\ny' = (x" }), { line: 2, column: 6 });
  assert.equal(classify(henon).fixedPoints.length, 2);
});

test("attractor() measures what it names", () => {
  const { attractor } = functions;
  const { cycle } = attractor({ model: "logistic", params: { r: 2 } });
  assert.ok(cycle.length === 1 && Math.abs(cycle[0][0] - 0.5) <= Number.EPSILON);
  assert.ok(Math.abs(attractor({ model: "henon" }).dimension - 1.258) < 0.005);
  // Just past its birth, the delayed logistic map's curve takes six steps to a turn.
  const curve = attractor({ equations: "x' = 2.002*x*(1 - y); y' = x", start: [0.5, 0.48] });
  assert.equal(curve.kind, "closed-curve");
  assert.ok(Math.abs(curve.rotationNumber - 1 / 6) < 1e-3);
});

test("a branch lists its fixed points in order, with their stability", () => {
  const request = { equations: "x' = x + r - x^2", vary: { name: "r", from: -1, to: 0.25 } };
  const [{ values, series, kinds }] = functions.bifurcations(request).branches;
  assert.ok(values.length > 20);
  for (const [i, x] of series[0].entries()) {
    assert.ok(Math.abs(x * x - values[i]) < 1e-12);
    if (Math.abs(x) > 1e-9) assert.equal(kinds[i], x > 0 ? "sink" : "source");
  }
});

test("notes, helpers and whole periods reach a program", () => {
  const equations = "time t period 2\nx' = x + a*mod(t, 2)  # stock\ntwice = 2*x\nx = 0";
  const { notes, meanings, helpers, time } = describe({ equations });
  assert.deepEqual([meanings, helpers], [["stock"], ["twice"]]);
  assert.deepEqual(time, { name: "t", first: 0, period: 2 });
  assert.deepEqual(
    notes.map(({ line, text }) => [line, text.includes("no value for a")]),
    [[2, true]],
  );
  const orbit = iterate({ equations, steps: 2, helpers, wholePeriods: true });
  assert.deepEqual([orbit.stride, [...orbit.helpers[0]]], [2, [0, 2, 4]]);
  assert.throws(() => iterate({ equations, helpers: ["thrice"] }), /twice/);
  const { growthRate } = functions.demography({ equations: "n' = [1, 4; 0.5, 0]*n" });
  assert.ok(Math.abs(growthRate - 2) < 1e-14);
});

test("a script's models are listed, and picked by number or by their parameters", () => {
  const equations = "r <- 3\nfor (t in 1:99) x <- r*x\nplot(x)\nfor (t in 1:99) y <- g*y^2";
  const { script, notes } = describe({ equations });
  assert.deepEqual(
    script.models.map(({ name, line, lines }) => [name, line, lines]),
    [
      ["x", 2, [1, 2]],
      ["y", 4, [4]],
    ],
  );
  assert.deepEqual([script.language, script.pick], ["R", 0]);
  assert.ok(notes.some(({ line, text }) => line === 3 && text.includes("Passed over")));
  assert.equal(iterate({ equations, pick: 1, start: [3], steps: 1 }).series[0][1], 9);
  assert.equal(iterate({ equations, params: { g: 2 }, start: [3], steps: 1 }).series[0][1], 18);
  assert.throws(() => describe({ equations, pick: 2 }), { message: /pick must be from 0 to 1/ });
  assert.throws(() => describe({ equations: "x <- 1\nfor (t in 1:9) x <- f(x)" }), { line: 2 });
  assert.equal(describe({ model: "ricker" }).script, null);
});

test("a script that nests without end is refused, and the module goes on", () => {
  const calls = Array.from({ length: 400 }, (_, i) => `f${i} <- function(x) 1 + f${i + 1}(x)`);
  for (const equations of [
    `${calls.join("\n")}\nfor (t in 1:9) x <- f0(x)`,
    `for t in range(99):\n${"    x = sin(x)\n".repeat(3000)}`,
    `${"for (i in 1:40) ".repeat(30)}x <- x`,
    `for (t in 1:9) x <- ${"(".repeat(9000)}x${")".repeat(9000)}`,
  ]) {
    assert.throws(() => describe({ equations }), { name: "EncarsiaError" });
  }
  assert.equal(iterate({ equations: "x' = 2*x; x = 1", steps: 1 }).series[0][1], 2);
});

test("noise, a threshold and a seed reach a program", () => {
  const { attractor, ensemble, fluctuations, invasion, risk } = functions;
  const skeleton = { model: "ricker", params: { r: 1, K: 50 }, start: [50] };
  const noisy = { ...skeleton, noise: "both", threshold: 2 };
  assert.equal(describe(noisy).parameters.at(-1).name, "noise.sigma");
  assert.equal(describe(noisy).equations, describe(skeleton).equations);
  assert.deepEqual([iterate(noisy), classify(noisy)], [iterate(skeleton), classify(skeleton)]);
  const [run] = iterate({ ...noisy, seed: 4 }).series;
  assert.deepEqual(ensemble({ ...noisy, seed: 4, runs: 1 }).mean, [run]);
  assert.notDeepEqual(iterate({ ...noisy, seed: 5 }).series[0], run);
  assert.deepEqual(attractor({ ...noisy, threshold: 60 }).extinct, [0]);
  // At r = 1 the slope is 0, so the variance is that of one step: K + σ²K².
  assert.ok(Math.abs(fluctuations(noisy).predicted.variance[0] - 75) < 1e-9);
  assert.ok(Math.abs(invasion(noisy).species[0].rate - 1) < 1e-3);
  const vary = { name: "K", from: 1, to: 900, count: 2 };
  const swept = [skeleton, { ...noisy, seed: 4 }].map((own) =>
    sweep({ ...own, vary, lyapunov: true }),
  );
  assert.deepEqual(swept[1].exponents, swept[0].exponents);
  assert.ok(swept[1].series[0].every(Number.isInteger));
  assert.deepEqual([...risk({ ...noisy, vary, start: [9] }).species[0].diedOut], [1, 0]);
});

test("an ensemble's memory does not grow with runs times steps", () => {
  const before = process.memoryUsage().rss;
  const request = { model: "ricker", noise: "environmental", runs: 40_000, steps: 1500 };
  assert.equal(functions.ensemble({ ...request, quantiles: [0.5] }).quantiles[0][0].length, 1501);
  // All values would take 480 MB.
  assert.ok(process.memoryUsage().rss - before < 100e6);
});
