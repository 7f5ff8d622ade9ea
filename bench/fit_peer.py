"""Fits an orbit of the Nicholson-Bailey map with SciPy, for each line of JSON from standard input."""

import json
import math
import sys
from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

# A residual in place of one that has overflowed.
HUGE = 1e10


def residuals(logs: Sequence[float], counts: list[list[float]]) -> list[float]:
    growth, search = (math.exp(min(log, 50.0)) for log in logs)
    hosts, wasps = counts[0]
    errors = []
    for counted_hosts, counted_wasps in counts[1:]:
        escape = math.exp(-search * wasps)
        hosts, wasps = growth * hosts * escape, growth * hosts * (1 - escape)
        hosts, wasps = min(hosts, HUGE), min(wasps, HUGE)
        errors += [hosts - counted_hosts, wasps - counted_wasps]
    return errors


def main() -> None:
    for case in map(json.loads, sys.stdin):
        low, high = np.log(case["box"]).T
        starts = np.random.default_rng(1).uniform(low, high, (case["starts"], 2))
        arguments = {"args": (case["counts"],), "method": case["method"]}
        squares = [2 * least_squares(residuals, start, **arguments).cost for start in starts]
        print(json.dumps(squares), flush=True)


if __name__ == "__main__":
    main()
