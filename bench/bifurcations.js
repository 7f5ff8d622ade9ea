// Whether `bifurcations` can follow a slider: its cost against one orbit diagram of the same model.
import { encarsia, inTurns, ratios, report } from "./measure.js";

export async function bifurcationsAgainstSweep() {
  for (const { id: model } of encarsia.models()) {
    const timings = [];
    for (const { name, min, max } of encarsia.describe({ model }).parameters) {
      const request = { model, vary: { name, from: min, to: max, count: 2048 } };
      const sweep = () => encarsia.sweep({ ...request, discard: 1200, keep: 300 });
      timings.push({
        name,
        times: await inTurns([() => encarsia.bifurcations(request), sweep], 3),
      });
    }
    const [worst] = timings.sort((a, b) => ratios(b.times)[1] - ratios(a.times)[1]);
    report(`bifurcations over sweep, ${model}, in ${worst.name}`, worst.times);
  }
}
