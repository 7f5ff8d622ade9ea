// Timing, and the module under test.

/** @type {typeof import("../www/api/encarsia.js")} */
export const encarsia = await import(new URL("../dist/encarsia.js", import.meta.url).href);
await encarsia.default();

/** Short work is repeated for this many milliseconds, so that it meets the machine as long work does. */
const TURN = 150;

/**
 * The mean times of each piece of work in milliseconds, one for each round. They take turns, so that a
 * busy spell of the machine falls on all alike. A first round, for compilers, is not counted.
 * @param {(() => unknown)[]} works
 */
export async function inTurns(works, rounds = 21) {
  /** @type {number[][]} */
  const times = works.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, work] of works.entries()) {
      const began = performance.now();
      let runs = 0;
      for (; performance.now() - began < TURN; runs++) await work();
      if (round > 0) times[index].push((performance.now() - began) / runs);
    }
  }
  return times;
}

/** @param {number[]} values */
function quartiles(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return [1, 2, 3].map((quarter) => sorted[Math.round((quarter * (sorted.length - 1)) / 4)]);
}

/**
 * The quartiles of the rounds' ratios.
 * @param {number[][]} times
 */
export function ratios([above, below]) {
  return quartiles(above.map((time, round) => time / below[round]));
}

/**
 * Prints the median ratio, the range of the middle half, and the median times.
 * @param {string} measure
 * @param {number[][]} times
 */
export function report(measure, times) {
  const [low, median, high] = ratios(times).map((ratio) => ratio.toFixed(2));
  const [above, below] = times.map((own) => quartiles(own)[1].toFixed(1));
  note(measure, `${median}× (${low} to ${high}), ${above} ms over ${below} ms`);
}

/** @param {string} measure @param {string} value */
export function note(measure, value) {
  console.log(`${measure.padEnd(58)} ${value}`);
}
