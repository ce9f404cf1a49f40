"""`make bench`: armfp beside its peers. Name parts to run only those: make bench ONLY=growth"""

import math
import os
import platform
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import classroom
import contestants as c
from measure import PATIENCE, measure
from networks import grid, road

# The network, the model, the set, the peer, and how many times faster armfp should be.
RACES = [
    (lambda: road("EMA", 23, 46), "static", "ellipsoid", c.rsome, 100),
    (lambda: grid(10**5), "static", "ellipsoid", c.networkx, 100),
    (lambda: grid(10**6), "static", "ellipsoid", c.ortools, 1 / 2.5),
    (lambda: road("SiouxFalls", 1, 20), "affine", "ellipsoid", c.rsome, 3),
    (lambda: road("SiouxFalls", 10, 20), "affine", "budget", c.rsome, 3),
    (lambda: road("EMA", 1, 74), "affine", "ellipsoid", c.rsome, 1),
    (lambda: road("ChicagoSketch", 560, 700), "adjustable", "budget", c.scipy_milp, 1),
    (lambda: road("ChicagoSketch", 560, 700), "adjustable", "ellipsoid", c.scipy_milp, 1),
]


def table(*header):
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    return lambda *cells: print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def cost(measured):
    if measured.value is None:
        return f"no answer in {PATIENCE} s"
    return f"{measured.seconds:.3g} s, {measured.megabytes:.0f} MB"


def from_arrays(net, *settings):
    return measure(c.armfp_arrays, net, *settings)


def from_dimacs(net, *settings):
    with tempfile.TemporaryDirectory() as folder:
        net.write_dimacs(file := Path(folder) / "grid.max")
        return measure(c.armfp_file, file, *settings)


def peers():
    row = table("Work", "armfp", "Peer", "Its cost", "Speed-up", "Target")
    for make, model, uncertainty, peer, target in RACES:
        net, reads = make(), peer is c.ortools
        ours = (from_dimacs if reads else from_arrays)(net, model, uncertainty)
        theirs = measure(peer, net, model, uncertainty)
        if ours.value is None or not math.isclose(
            ours.value, theirs.value or ours.value, rel_tol=1e-5
        ):
            sys.exit(
                f"The values differ: armfp gives {ours.value}, {peer.__name__} {theirs.value}."
            )
        size = f"{len(net.tails):,} arcs{', from DIMACS' * reads}"
        ratio = theirs.seconds / ours.seconds
        row(
            f"{model}, {uncertainty}, {net.name} ({size})",
            cost(ours),
            peer.__name__,
            cost(theirs),
            f"{'over ' * (theirs.value is None)}{ratio:.{2 if ratio < 10 else 0}f}",
            f"{target:g}: {'met' if ratio >= target else 'MISSED'}",
        )


def growth():
    row = table("Arcs", "Read and solve", "In OR-Tools", "The rest", "The rest per arc", "Memory")
    for size in (10**4, 10**5, 10**6):
        net = grid(size)
        ours = from_dimacs(net, "static", "ellipsoid")
        rest = ours.seconds - ours.flow_seconds
        times = (f"{seconds:.3g} s" for seconds in (ours.seconds, ours.flow_seconds, rest))
        each = f"{1e6 * rest / len(net.tails):.2f} µs"
        row(f"{len(net.tails):,}", *times, each, f"{ours.megabytes:.0f} MB")


def curves():
    import numpy as np

    import armfp

    net = grid(10**4)
    deviations = np.floor(net.capacities * np.random.default_rng(1).random(len(net.tails)))
    arrays, ends = (net.tails, net.heads, net.capacities), {"source": net.source, "sink": net.sink}
    problems = {name: armfp.load(name) for name in ("example1", "example2")}
    problems["grid, random deviations"] = armfp.from_arrays(*arrays, **ends, deviation=deviations)
    row = table("Static curve", "Pieces, k", "Solves", "2k + 1")
    for name, problem in problems.items():
        curve = armfp.curve(problem)
        row(name, len(curve.pieces), curve.solves, 2 * len(curve.pieces) + 1)


def course():
    row = table("Work", "Result")
    for command in (["--help"], ["kata", "list"]):
        arguments = [sys.executable, "-X", "importtime", "-m", "armfp", *command]
        log = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr
        names = {line.rpartition("|")[2].strip() for line in log.splitlines()}
        heavy = ", ".join(sorted(names & {"sympy", "numpy", "scipy"})) or "none"
        row(f"`armfp {' '.join(command)}` imports, of sympy, numpy and scipy", heavy)
    row(
        "Checking one kata (target: 1.3 times bare pytest)",
        "{check_seconds:.2f} s against {pytest_seconds:.2f} s: {ratio:.2f} times".format(
            **classroom.time_check()
        ),
    )
    grading = classroom.time_grading()
    row(
        "Grading {submissions} submissions of {katas} katas ({tasks} tasks)".format(**grading),
        f"{grading['seconds']:.0f} s",
    )


def main(names):
    parts = {part.__name__: part for part in (peers, growth, curves, course)}
    if unknown := set(names) - set(parts):
        sys.exit(f"There is no part {unknown.pop()}. The parts are {', '.join(parts)}.")
    libraries = ("ortools", "scipy", "clarabel", "networkx", "rsome", "ecos")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in libraries))
    for name in names or parts:
        parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
