"""Runs noisy Ricker populations in vectorised NumPy, for each line of JSON from standard input."""

import json
import sys

import numpy as np


def main() -> None:
    generator = np.random.default_rng(1)
    for case in map(json.loads, sys.stdin):
        x = np.full(case["runs"], float(case["start"]))
        summaries = np.empty((case["steps"], 3))
        for summary in summaries:
            noise = case["sigma"] * generator.standard_normal(x.size)
            x *= np.exp(case["r"] * (1 - x / case["K"]) + noise)
            summary[:] = x.mean(), x.var(ddof=1), np.count_nonzero(x == 0) / x.size
        print(json.dumps(summaries[-1].tolist()), flush=True)


if __name__ == "__main__":
    main()
