// `ensemble` beside the loop that one would write in JavaScript, and beside vectorised NumPy.
import assert from "node:assert/strict";
import { encarsia, inTurns, report } from "./measure.js";
import { startPeer } from "./peer.js";

const SIZE = { runs: 10_000, steps: 200 };
const RICKER = { r: 1.5, K: 100, sigma: 0.2, start: 20 };

/** The mean, the variance and the share at 0 of each step, with Box and Muller's normal numbers. */
function byHand() {
  const { runs, steps } = SIZE;
  const { r, K, sigma, start } = RICKER;
  const [sums, squares, zeros] = [0, 1, 2].map(() => new Float64Array(steps + 1));
  for (let run = 0; run < runs; run++) {
    let x = start;
    for (let step = 1; step <= steps; step++) {
      const radius = Math.sqrt(-2 * Math.log(1 - Math.random()));
      x *= Math.exp(r * (1 - x / K) + sigma * radius * Math.cos(2 * Math.PI * Math.random()));
      sums[step] += x;
      squares[step] += x * x;
      if (x === 0) zeros[step]++;
    }
  }
  const mean = sums.map((sum) => sum / runs);
  const variance = squares.map((sum, step) => (sum - runs * mean[step] ** 2) / (runs - 1));
  return { mean, variance, extinct: zeros.map((count) => count / runs) };
}

export async function ensembleAgainstPeers() {
  const { r, K, sigma, start } = RICKER;
  const shared = { ...SIZE, seed: 1, start: [start] };
  /** @type {Record<string, Parameters<typeof encarsia.ensemble>[0]>} */
  const requests = {
    "added noise": {
      ...shared,
      model: "ricker",
      noise: "environmental",
      params: { r, K, "noise.sigma": sigma },
    },
    "a draw in the exponent": {
      ...shared,
      equations: "e ~ normal(0, sigma); x' = x * exp(r * (1 - x / K) + e); x >= 0",
      params: { r, K, sigma },
    },
  };
  const peer = startPeer("noisy_peer.py");
  const inNumPy = () => peer.ask({ ...SIZE, ...RICKER });
  const own = byHand();
  const others = [[own.mean[SIZE.steps], own.variance[SIZE.steps]], await inNumPy()];
  for (const [name, request] of Object.entries(requests)) {
    const { mean, variance } = encarsia.ensemble(request);
    // Each bound is about six standard errors of the difference.
    for (const [otherMean, otherVariance] of others) {
      assert.ok(Math.abs(mean[0][SIZE.steps] / otherMean - 1) < 0.02, name);
      assert.ok(Math.abs(variance[0][SIZE.steps] / otherVariance - 1) < 0.15, name);
    }
    const [ours, loop, numpy] = await inTurns([() => encarsia.ensemble(request), byHand, inNumPy]);
    report(`Ricker with ${name}: JavaScript over ensemble`, [loop, ours]);
    report(`Ricker with ${name}: NumPy over ensemble`, [numpy, ours]);
  }
  peer.end();
  const plain = requests["added noise"];
  const [without, withQuantiles, withCounts] = await inTurns([
    () => encarsia.ensemble(plain),
    () => encarsia.ensemble({ ...plain, quantiles: [0.05, 0.25, 0.5, 0.75, 0.95] }),
    () => encarsia.ensemble({ ...plain, noise: "both" }),
  ]);
  report("Five quantiles over none", [withQuantiles, without]);
  report("Both kinds of noise over environmental alone", [withCounts, without]);
}
