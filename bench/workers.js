// A 512 × 512 plane in strips from one queue, on one worker and on two.
import assert from "node:assert/strict";
import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";
import { encarsia, inTurns, report } from "./measure.js";

const [SIDE, STRIP] = [512, 8];

parentPort?.on("message", (first) => {
  const gamma = (/** @type {number} */ row) => 0.6 + (0.3 * row) / (SIDE - 1);
  const x = { name: "r", from: 2, to: 4.5, count: SIDE };
  const y = { name: "gamma", from: gamma(first), to: gamma(first + STRIP - 1), count: STRIP };
  parentPort?.postMessage(encarsia.plane({ model: "proportional-refuge", x, y, show: "lyapunov" }));
});

/** @param {Worker[]} workers */
async function plane(workers) {
  const strips = new Array(SIDE / STRIP);
  let next = 0;
  const drain = async (/** @type {Worker} */ worker) => {
    for (let strip = next++; strip < strips.length; strip = next++) {
      worker.postMessage(strip * STRIP);
      [strips[strip]] = await once(worker, "message");
    }
  };
  await Promise.all(workers.map(drain));
  return strips;
}

export async function twoWorkersAgainstOne() {
  const workers = [0, 1].map(() => new Worker(new URL(import.meta.url)));
  const works = [() => plane(workers.slice(1)), () => plane(workers)];
  assert.deepEqual(await works[0](), await works[1]());
  report("a plane on two workers against one", await inTurns(works, 3));
  await Promise.all(workers.map((worker) => worker.terminate()));
}
