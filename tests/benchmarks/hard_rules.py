"""The affine model on networks with wide cuts, where many arcs must adapt."""

import contestants as c
from measure import measure, measure_by_turns
from networks import across, with_own_factors, with_storms
from tables import race_table

SEEDS = (1, 2, 3, 4, 5)
_ONCE = {"repeats": 1, "patience": 30}


def race(nets, uncertainty, peers, slow_peers):
    """Our runs, and those of each peer. A slow peer tries only the first network."""
    runs = measure_by_turns([c.armfp_arrays, *peers], nets, "affine", uncertainty, repeats=3)
    ours = runs.pop(c.armfp_arrays)
    for peer in slow_peers:
        runs[peer] = [measure(peer, nets[0], "affine", uncertainty, **_ONCE)]
    return ours, runs


def hard_rules():
    print_work = race_table()
    for name, uncertainty in [
        ("ChicagoSketch", "ellipsoid"),
        ("ChicagoSketch", "budget"),
        ("Anaheim", "ellipsoid"),
    ]:
        nets = [with_storms(across(name), 10, seed) for seed in SEEDS]
        runs = race(nets, uncertainty, [c.plain_affine], [c.rsome])
        print_work(f"{uncertainty}, {nets[0]}, 10 storms", *runs)
    for name, uncertainty, slow_peers in [
        ("SiouxFalls", "ellipsoid", [c.plain_affine, c.rsome]),
        ("SiouxFalls", "budget", [c.plain_affine, c.rsome]),
        ("EMA", "ellipsoid", [c.plain_affine, c.rsome]),
        ("EMA", "budget", [c.plain_affine]),
        ("Anaheim", "ellipsoid", []),
    ]:
        nets = [with_own_factors(across(name), seed) for seed in SEEDS[:3]]
        runs = race(nets, uncertainty, [], slow_peers)
        print_work(f"{uncertainty}, {nets[0]}, own factors", *runs)
