import assert from "node:assert/strict";
import { test } from "node:test";
import init, { fronts, iterate, lattice, persistence, ripples } from "../../dist/encarsia.js";
import load from "../../dist/encarsia-bindings.js";

await init();
// Once the engine is loaded, this only gives its exports.
const { memory } = await load();

const DOUBLING = { equations: "x' = r*x; r = 2; x = 4; x >= 0", dispersal: [0.5] };
const ROW = { ...DOUBLING, width: 3, height: 1, neighbours: 2, steps: 1 };

test("a lattice begins in one cell, or in any lists of cells", () => {
  const { cells, totals, stopped } = lattice(ROW);
  assert.deepEqual(
    [cells, totals, stopped],
    [[Float64Array.of(2, 4, 2)], [Float64Array.of(4, 8)], null],
  );
  for (const list of [
    [0, 4, 0],
    Float64Array.of(0, 4, 0),
    Uint8Array.of(0, 4, 0),
    { length: 3, 0: 0, 1: 4, 2: 0 },
  ]) {
    assert.deepEqual(lattice({ ...ROW, cells: [list] }).cells, cells);
  }
  assert.deepEqual(
    [...lattice({ ...ROW, at: [0, 0], cellParams: { r: [3, 1, 1] } }).cells[0]],
    [6, 3, 0],
  );
});

test("a lattice takes noise, a threshold and a control, and says where it stopped", () => {
  const params = { "control.alpha": 0.9 };
  const noisy = {
    model: "ricker",
    noise: "environmental",
    threshold: 0.01,
    control: "hybrid",
    params,
    seed: 3,
  };
  assert.deepEqual(lattice({ ...noisy, width: 1, dispersal: [0] }).totals, iterate(noisy).series);
  const { stopped } = lattice({ ...ROW, equations: "x' = x - 1; x >= 0", cells: [[5, 5, 0.5]] });
  assert.deepEqual(stopped, { step: 1, reason: "left-domain", variable: 0, cell: [2, 0] });
});

test("a bad lattice is refused by the name of its field", () => {
  for (const [fields, message] of [
    [{ dispersal: [1.5] }, /dispersal needs one share from 0 to 1 for each of x/],
    [{ dispersal: [Number.NaN] }, /dispersal/],
    [{ dispersal: [0.5, 0.5] }, /dispersal/],
    [{ dispersal: undefined }, /dispersal is missing/],
    [{ width: 1025 }, /width must be from 1 to 1024/],
    [{ height: 2 ** 32 + 1 }, /height must be from 1 to 1024/],
    [{ width: 1024, height: 1024, steps: 1e6 }, /steps, width or height/],
    [{ neighbours: 6 }, /neighbours must be 8, 4 or 2/],
    [{ edges: "periodc" }, /did you mean "periodic"/],
    [{ at: [3, 0] }, /at is off the lattice, whose columns are 0 to 2/],
    [{ at: [0.5, 0] }, /at must be/],
    [{ at: [0, 0], cells: [[1, 2, 3]] }, /either at or cells/],
    [{ cells: [[1, 2]] }, /cells\[0\] needs width × height = 3 numbers, but has 2/],
    [{ cells: [[1, -2, 3]] }, /cells\[0\]\[1\] is negative/],
    [{ cells: [[1, "2", 3]] }, /cells must be/],
    [{ cells: [1, 2, 3] }, /cells must be/],
    [{ cells: [{ length: 1e12 }] }, /cells must be/],
    [{ cellParams: { q: [1, 2, 3] } }, /no parameter "q"/],
  ]) {
    assert.throws(() => lattice({ ...ROW, ...fields }), { name: "EncarsiaError", message });
  }
});

test("the largest lattice needs a few numbers for each cell, however many steps it takes", () => {
  const before = memory.buffer.byteLength;
  const { totals } = lattice({ ...DOUBLING, width: 1024, steps: 60, edges: "periodic" });
  assert.ok(Math.abs(totals[0][60] / 2 ** 62 - 1) < 1e-13);
  // The state, the state before dispersal and the result are 8 bytes each.
  assert.ok(memory.buffer.byteLength - before < 25 * 1024 ** 2);
});

test("ripples, fronts and persistence reach a program", () => {
  const ricker = { model: "ricker", params: { r: 0.5 }, dispersal: [0.25], neighbours: 2 };
  // The slope at K is 1 − r, and the shortest wave is multiplied by 1 − 2μ.
  const { growth, turing } = ripples(ricker).equilibrium;
  assert.ok(Math.abs(growth[0] - Math.log(0.25)) < 1e-12 && !turing);
  // Offspring in the next cell outnumber their parents, so the front moves a cell in each step.
  assert.ok(Math.abs(fronts({ ...ricker, params: { r: 2.5 } }).species[0].intoEmpty - 1) < 1e-12);
  const lasted = (r) =>
    persistence({ ...ricker, params: { r }, width: 1, height: 1, runs: 5 }).lasted;
  assert.deepEqual([0.1, 0.5].map(lasted), [0, 1]);
});
