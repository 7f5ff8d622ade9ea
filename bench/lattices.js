// `lattice` beside the loop that one would write in JavaScript, and beside that loop in Numba.
import assert from "node:assert/strict";
import { encarsia, inTurns, report } from "./measure.js";
import { startPeer } from "./peer.js";

const CASE = { side: 256, steps: 200, dispersal: [0.5, 0.5] };

/** Bent waves of hosts and parasitoids, the same as the peer's. @param {number} side */
function founders(side) {
  const phases = Float64Array.from(
    { length: side * side },
    (_, cell) => (cell % side) / 2 + 4 * Math.sin(Math.floor(cell / side) / 9),
  );
  return [
    phases.map((phase) => 1.4 + Math.cos(phase)),
    phases.map((phase) => 0.7 + 0.5 * Math.sin(phase)),
  ];
}

/** @param {number} side @param {number} steps */
function byEncarsia(side, steps) {
  const model = { model: "nicholson-bailey", params: { r: 2, a: 1, c: 1 } };
  const request = {
    ...model,
    width: side,
    steps,
    dispersal: CASE.dispersal,
    cells: founders(side),
  };
  return () => encarsia.lattice(request).totals.map((totals) => totals[steps]);
}

/** The last totals. A border of zeros makes the edges absorb, with no test in the inner loop. */
function byHand() {
  const { side, steps, dispersal } = CASE;
  const row = side + 2;
  const [hosts, parasitoids, ...mapped] = [0, 1, 2, 3].map(() => new Float64Array(row * row));
  const cells = [hosts, parasitoids];
  founders(side).forEach((plane, v) => {
    for (let y = 0; y < side; y++)
      cells[v].set(plane.subarray(y * side, (y + 1) * side), (y + 1) * row + 1);
  });
  for (let step = 0; step < steps; step++) {
    breed(hosts, parasitoids, mapped[0], mapped[1]);
    for (const v of [0, 1]) disperse(mapped[v], cells[v], dispersal[v], side);
  }
  return cells.map((plane) => plane.reduce((sum, x) => sum + x));
}

/**
 * @param {Float64Array} hosts @param {Float64Array} parasitoids
 * @param {Float64Array} nextHosts @param {Float64Array} nextParasitoids
 */
function breed(hosts, parasitoids, nextHosts, nextParasitoids) {
  for (let i = 0; i < hosts.length; i++) {
    const escapes = Math.exp(-parasitoids[i]);
    nextHosts[i] = 2 * hosts[i] * escapes;
    nextParasitoids[i] = hosts[i] * (1 - escapes);
  }
}

/** @param {Float64Array} from @param {Float64Array} to @param {number} share @param {number} side */
function disperse(from, to, share, side) {
  const [row, kept, each] = [side + 2, 1 - share, share / 8];
  for (let y = 1; y <= side; y++) {
    for (let i = y * row + 1; i <= y * row + side; i++) {
      const above = from[i - row - 1] + from[i - row] + from[i - row + 1];
      const below = from[i + row - 1] + from[i + row] + from[i + row + 1];
      to[i] = kept * from[i] + each * (above + below + from[i - 1] + from[i + 1]);
    }
  }
}

export async function latticeAgainstPeers() {
  const peer = startPeer("lattice_peer.py");
  const [ours, inNumba] = [byEncarsia(CASE.side, CASE.steps), () => peer.ask(CASE)];
  const totals = ours();
  for (const others of [byHand(), await inNumba()]) {
    // Waves magnify the peers' other rounding.
    for (const v of [0, 1])
      assert.ok(Math.abs(totals[v] / others[v] - 1) < 1e-5, `${totals} and ${others}`);
  }
  const [own, loop, numba] = await inTurns([ours, byHand, inNumba]);
  peer.end();
  report("256 × 256 cells: JavaScript over lattice", [loop, own]);
  report("256 × 256 cells: Numba over lattice", [numba, own]);
  const [small, large] = await inTurns(
    [256, 1024].map((side) => byEncarsia(side, 100)),
    7,
  );
  report("Time at 16 times the cells", [large, small]);
}
