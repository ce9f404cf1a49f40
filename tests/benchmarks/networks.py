"""The benchmark's networks, as plain arrays that armfp and each peer can start from."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
DEVIATION = 0.3
_STAND_INS = {"SiouxFalls": 76, "EMA": 258, "ChicagoSketch": 2950}


@dataclass
class Arrays:
    """Nodes are numbered from 0."""

    name: str
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    source: int
    sink: int

    @property
    def nodes(self):
        return int(max(self.tails.max(), self.heads.max())) + 1

    def write_dimacs(self, path):
        with Path(path).open("w", encoding="ascii") as file:
            file.write(f"p max {self.nodes} {len(self.tails)}\n")
            file.write(f"n {self.source + 1} s\nn {self.sink + 1} t\n")
            table = np.column_stack([self.tails + 1, self.heads + 1, self.capacities])
            np.savetxt(file, table, "a %d %d %d")


def grid(arcs, seed=0):
    """A square grid of two-way streets with capacities 1 to 100, crossed from left to right."""
    side = round(math.sqrt(arcs / 4))
    at = np.arange(side * side).reshape(side, side)
    near = np.concatenate([at[:, :-1].ravel(), at[:-1].ravel()])
    far = np.concatenate([at[:, 1:].ravel(), at[1:].ravel()])
    source, sink = side * side, side * side + 1
    tails = np.concatenate([near, far, np.full(side, source), at[:, -1]])
    heads = np.concatenate([far, near, at[:, 0], np.full(side, sink)])
    streets = np.random.default_rng(seed).integers(1, 101, 2 * len(near))
    capacities = np.concatenate([streets, np.full(2 * side, 400)])
    return Arrays("grid", tails.astype(np.int32), heads.astype(np.int32), capacities, source, sink)


def road(name, source, sink):
    """A public road network; or where the files are absent, a grid of about its size."""
    file = DATA / f"{name}_net.tntp"
    if not file.exists():
        return grid(_STAND_INS[name])
    table = np.loadtxt(file, comments=["<", "~"], usecols=(0, 1, 2))
    tails, heads = (table[:, :2].astype(np.int32) - 1).T
    return Arrays(name, tails, heads, table[:, 2], source - 1, sink - 1)
