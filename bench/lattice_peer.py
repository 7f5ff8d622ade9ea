"""Runs Nicholson-Bailey on a lattice in Numba, for each line of JSON from standard input."""

import json
import sys

import numpy as np
from numba import njit
from numpy.typing import NDArray

Array = NDArray[np.float64]


def run(cells: Array, shares: Array, steps: int) -> None:
    """Steps cells in place. They have a border of zeros, which makes the edges absorb."""
    side = cells.shape[1] - 2
    mapped = np.zeros_like(cells)
    for _ in range(steps):
        for i in range(1, side + 1):
            for j in range(1, side + 1):
                escapes = np.exp(-cells[1, i, j])
                mapped[0, i, j] = 2 * cells[0, i, j] * escapes
                mapped[1, i, j] = cells[0, i, j] * (1 - escapes)
        for v in range(2):
            kept, each = 1 - shares[v], shares[v] / 8
            for i in range(1, side + 1):
                up, own, down, to = mapped[v, i - 1], mapped[v, i], mapped[v, i + 1], cells[v, i]
                for j in range(side):
                    above = up[j] + up[j + 1] + up[j + 2]
                    below = down[j] + down[j + 1] + down[j + 2]
                    to[j + 1] = kept * own[j + 1] + each * (above + below + own[j] + own[j + 2])


def main() -> None:
    compiled = njit(run)
    for case in map(json.loads, sys.stdin):
        side = case["side"]
        phases = np.arange(side) / 2 + 4 * np.sin(np.arange(side) / 9)[:, None]
        cells = np.zeros((2, side + 2, side + 2))
        cells[:, 1:-1, 1:-1] = 1.4 + np.cos(phases), 0.7 + 0.5 * np.sin(phases)
        compiled(cells, np.array(case["dispersal"]), case["steps"])
        print(json.dumps(cells.sum(axis=(1, 2)).tolist()), flush=True)


if __name__ == "__main__":
    main()
