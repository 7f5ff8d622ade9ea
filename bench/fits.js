// `fit` with no guess, beside SciPy's `least_squares` from enough starts to find the same optimum.
import assert from "node:assert/strict";
import { encarsia, inTurns, note, report } from "./measure.js";
import { startPeer } from "./peer.js";

const EQUATIONS = "H' = R*H*exp(-a*P); P' = R*H*(1 - exp(-a*P)); H, P >= 0";
/** SciPy's starts are drawn from these ranges of R and a, which hold the answer. */
const BOX = [
  [1, 10],
  [0.001, 1],
];
const TRIAL_STARTS = 400;

/** 22 generations of growing swings, each count with an error of 15%. */
function simulated() {
  const setup = { equations: EQUATIONS, params: { R: 2.17, a: 0.068 }, start: [10.1, 11.9] };
  const { series } = encarsia.iterate({ ...setup, steps: 21 });
  const noise = { equations: "u' ~ lognormal(0, 0.15); v' ~ lognormal(0, 0.15)", start: [1, 1] };
  const errors = encarsia.iterate({ ...noise, steps: 21, seed: 1 }).series;
  return Array.from(series[0], (_, row) => [0, 1].map((v) => series[v][row] * errors[v][row]));
}

export async function fitAgainstSciPy() {
  const counts = simulated();
  const data = `H,P\n${counts.join("\n")}`;
  const ours = () =>
    encarsia.fit({
      equations: EQUATIONS,
      data,
      error: "observation",
      scale: "linear",
      variance: "shared",
    });
  const least = ours().sumOfSquares;
  const peer = startPeer("fit_peer.py");
  for (const method of ["trf", "lm"]) {
    const from = (/** @type {number} */ starts) => peer.ask({ counts, box: BOX, method, starts });
    const reached = await from(TRIAL_STARTS);
    assert.ok(Math.min(...reached) > least * (1 - 1e-9), "SciPy found a better optimum");
    const share = reached.filter((squares) => squares < least * (1 + 1e-5)).length / TRIAL_STARTS;
    assert.ok(share > 0, "SciPy never found the optimum");
    const enough = Math.ceil(Math.log(0.05) / Math.log(1 - share));
    note(
      `SciPy ${method}: starts that succeed, and enough for 95%`,
      `${(100 * share).toFixed(1)}%, ${enough}`,
    );
    report(`SciPy ${method} over fit`, await inTurns([() => from(enough), ours]));
  }
  peer.end();
}
