"""How far apart the bounds are when a long solve is stopped."""

import time

from contestants import problem_of
from networks import across, grid, with_own_factors, with_storms
from tables import table

import armfp

SECONDS = (1, 3, 10, 30)


def gaps(problem, model):
    """The gap at each of the times, as a share of the upper bound, from one solve's reports."""
    start, reports = time.perf_counter(), [(0, "none yet")]

    def record(_model, lower, upper):
        reports.append((time.perf_counter() - start, f"{100 * (1 - lower / upper):.2g}%"))

    if armfp.solve(problem, model, time_limit=max(SECONDS), progress=record).status == "optimal":
        reports.append((time.perf_counter() - start, "optimal"))
    return [[gap for moment, gap in reports if moment <= limit][-1] for limit in SECONDS]


def stopped():
    row = table("Work", *(f"After {limit} s" for limit in SECONDS))
    armfp.solve(problem_of(grid(36), "ellipsoid"), "affine")  # This does the imports.
    for name, uncertainty in [
        ("EMA", "ellipsoid"),
        ("Anaheim", "ellipsoid"),
        ("Anaheim", "budget"),
        ("ChicagoSketch", "ellipsoid"),
    ]:
        net = with_own_factors(across(name), 1)
        work = f"affine, {uncertainty}, {net}, own factors"
        row(work, *gaps(problem_of(net, uncertainty), "affine"))
    net = with_storms(across("ChicagoRegional"), 10, 1)
    row(f"affine, ellipsoid, {net}, 10 storms", *gaps(problem_of(net, "ellipsoid"), "affine"))
    net = with_storms(across("Anaheim"), 20, 1, signed=True)
    work = f"adjustable, budget 6, {net}, 20 signed storms"
    row(work, *gaps(problem_of(net, "budget", gamma=6), "adjustable"))
