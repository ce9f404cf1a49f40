"""The benchmark's networks, as plain arrays that armfp and each peer can start from."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import shortest_path

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
DEVIATION = 0.3
_STAND_INS = {
    "SiouxFalls": 76,
    "EMA": 258,
    "Anaheim": 914,
    "ChicagoSketch": 2950,
    "ChicagoRegional": 39018,
}


@dataclass
class Arrays:
    """Nodes are numbered from 0. Without `factors`, each arc has its own, of `deviation`."""

    name: str
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    source: int
    sink: int
    deviation: float = DEVIATION
    factors: np.ndarray | None = None

    def __str__(self):
        return f"{self.name} ({len(self.tails):,} arcs)"

    @property
    def moves(self):
        """P, as a sparse array."""
        if self.factors is None:
            return csr_array(diags_array(self.deviation * self.capacities))
        return csr_array(self.factors)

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
    table = np.loadtxt(file, comments=["<", "~"], usecols=(0, 1, 2), encoding="utf-8")
    tails, heads = (table[:, :2].astype(np.int32) - 1).T
    return Arrays(name, tails, heads, table[:, 2], source - 1, sink - 1)


@dataclass
class Crossing:
    """A road network, with sources and sinks at two opposite sides of the map."""

    net: Arrays
    sources: np.ndarray
    sinks: np.ndarray

    def merged(self, **uncertainty):
        """With one node for all the sources and one for all the sinks, as every peer can take."""
        net = replace(self.net, **uncertainty)
        names = np.arange(net.nodes)
        names[self.sources], names[self.sinks] = self.sources[0], self.sinks[0]
        kept = names[net.tails] != names[net.heads]
        ends = names[np.stack([net.tails[kept], net.heads[kept]])]
        nodes = np.unique(ends)
        tails, heads = np.searchsorted(nodes, ends).astype(np.int32)
        source, sink = np.searchsorted(nodes, [self.sources[0], self.sinks[0]]).tolist()
        factors = None if net.factors is None else net.factors[kept]
        capacities = net.capacities[kept]
        return Arrays(net.name, tails, heads, capacities, source, sink, net.deviation, factors)


def across(name, share=0.15):
    """A road network whose cuts are wide: a share of its nodes on each side are terminals."""
    net = road(name, 1, 2)
    nodes = np.union1d(net.tails, net.heads)

    def farthest(start):
        distances = _hops(net, [start])[0][nodes]
        return nodes[np.argmax(np.where(np.isfinite(distances), distances, -1))]

    first = farthest(nodes[0])
    near, far = _hops(net, [first, farthest(first)])[:, nodes]
    reached = np.isfinite(near)
    order = nodes[reached][np.argsort(near[reached] - far[reached], kind="stable")]
    count = max(1, int(share * len(order)))
    return Crossing(net, order[:count], order[-count:])


def with_storms(crossing, count, seed, *, signed=False):
    """A factor for each storm. Together they take 80% of an arc that lies near them.

    If they are `signed`, each entry of P has a random sign, so a storm helps as well as harms.
    """
    net, rng = crossing.net, np.random.default_rng(seed)
    centres = rng.choice(np.unique(net.tails), count, replace=False)
    to_nodes = _hops(net, centres)
    distances = np.minimum(to_nodes[:, net.tails], to_nodes[:, net.heads]).T
    reach = np.quantile(distances[np.isfinite(distances)], 0.25)
    weights = np.exp(-((distances / reach) ** 2))
    weights[weights < 0.02] = 0
    shares = weights / np.maximum(weights.sum(axis=1, keepdims=True), 1e-9)
    if signed:
        shares *= rng.choice([-1, 1], shares.shape)
    return crossing.merged(factors=0.8 * net.capacities[:, None] * shares)


def with_own_factors(crossing, seed):
    """Each arc can lose 90%. Seed 1 keeps the capacities; others change each by up to a half."""
    capacities = crossing.net.capacities
    if seed != 1:
        capacities = capacities * np.random.default_rng(seed).uniform(0.5, 1.5, len(capacities))
    return crossing.merged(capacities=capacities, deviation=0.9)


def _hops(net, starts):
    graph = csr_array((np.ones(len(net.tails)), (net.tails, net.heads)), shape=(net.nodes,) * 2)
    return shortest_path(graph, directed=False, unweighted=True, indices=starts)
