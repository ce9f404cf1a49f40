"""The adjustable model on networks with wide cuts and shared factors, where the proof is hard."""

from itertools import combinations

import contestants as c
import numpy as np
from measure import measure_by_turns
from networks import across, with_storms
from tables import race_table

SEEDS = (1, 2, 3, 4, 5)
GAMMA = 3
_REPEATS = 21  # Most runs are so short that five would measure the noise.
_UNITS_IN_A_CAPACITY = 1e6


def armfp_storms(net, uncertainty):
    return c.armfp_arrays(net, "adjustable", uncertainty, GAMMA)


def every_corner(net, _):
    """OR-Tools at each way of spending the whole budget."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    moves = net.moves.toarray()

    def flow(storms):
        capacities = (net.capacities - moves[:, storms].sum(axis=1)) * _UNITS_IN_A_CAPACITY
        solver = SimpleMaxFlow()
        solver.add_arcs_with_capacity(net.tails, net.heads, capacities.astype(np.int64))
        solver.solve(net.source, net.sink)
        return solver.optimal_flow() / _UNITS_IN_A_CAPACITY

    return lambda: min(map(flow, combinations(range(moves.shape[1]), GAMMA)))


def plain_affine(net, uncertainty):
    """Only a lower bound, but on these networks it is the value."""
    return c.plain_affine(net, "affine", uncertainty)


def hard_cuts():
    print_work = race_table()
    for name, storms, signed, uncertainty, peer in [
        ("Anaheim", 20, False, "budget", every_corner),
        ("ChicagoSketch", 10, False, "ellipsoid", plain_affine),
        ("ChicagoSketch", 20, False, "ellipsoid", None),
        ("ChicagoSketch", 10, True, "ellipsoid", None),
        ("ChicagoRegional", 10, False, "ellipsoid", None),
    ]:
        crossing = across(name)
        nets = [with_storms(crossing, storms, seed, signed=signed) for seed in SEEDS]
        racers = [armfp_storms, peer] if peer else [armfp_storms]
        runs = measure_by_turns(racers, nets, uncertainty, repeats=_REPEATS)
        ours = runs.pop(armfp_storms)
        work = f"{uncertainty}, {nets[0]}, {storms} {'signed ' * signed}storms"
        print_work(work, ours, runs)
