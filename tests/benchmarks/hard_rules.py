"""The affine model on networks with wide cuts, where many arcs must adapt."""

import contestants as c
from measure import measure
from networks import across, with_own_factors, with_storms
from tables import race_table

_ONCE = {"repeats": 1, "patience": 30}


def race(nets, uncertainty, peers, slow_peers):
    """Our runs, and those of each peer. A slow peer tries only the first network."""
    ours, theirs = [], {peer: [] for peer in [*peers, *slow_peers]}
    for net in nets:
        ours.append(measure(c.armfp_arrays, net, "affine", uncertainty, repeats=3, patience=60))
        for peer in peers:
            theirs[peer].append(measure(peer, net, "affine", uncertainty, repeats=3))
    for peer in slow_peers:
        theirs[peer].append(measure(peer, nets[0], "affine", uncertainty, **_ONCE))
    return ours, theirs


def hard_rules():
    print_work = race_table()
    for name, uncertainty in [
        ("ChicagoSketch", "ellipsoid"),
        ("ChicagoSketch", "budget"),
        ("Anaheim", "ellipsoid"),
    ]:
        nets = [with_storms(across(name), 10, seed) for seed in (1, 2, 3, 4, 5)]
        runs = race(nets, uncertainty, [c.plain_affine], [c.rsome])
        print_work(f"{uncertainty}, {nets[0]}, 10 storms", *runs)
    for name, uncertainty, slow_peers in [
        ("SiouxFalls", "ellipsoid", [c.plain_affine, c.rsome]),
        ("SiouxFalls", "budget", [c.plain_affine, c.rsome]),
        ("EMA", "ellipsoid", [c.plain_affine, c.rsome]),
        ("EMA", "budget", [c.plain_affine]),
        ("Anaheim", "ellipsoid", []),
    ]:
        nets = [with_own_factors(across(name), seed) for seed in (1, 2, 3)]
        print_work(
            f"{uncertainty}, {nets[0]}, own factors", *race(nets, uncertainty, [], slow_peers)
        )
