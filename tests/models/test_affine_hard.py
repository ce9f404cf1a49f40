"""Decision rules where solvers stumble: arcs that close, wide ranges, and many factors."""

import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy.optimize import minimize
from wide_range import RandomNetwork

import armfp
from armfp._engines import conic
from armfp._models.affine import attempt, closures


def network(arcs, uncertainty="ellipsoid", **options):
    """Arcs are (tail, head, capacity, deviation). Flow goes from node 0 to the highest."""
    tails, heads, capacities, deviations = zip(*arcs, strict=True)
    ends = {"source": 0, "sink": max(heads)}
    return armfp.from_arrays(
        tails, heads, capacities, **ends, deviation=deviations, set=uncertainty, **options
    )


def optimal_value(problem, model="affine"):
    result = armfp.solve(problem, model)
    assert result.status == "optimal"
    return result.value


def test_five_arcs_of_which_three_can_close():
    arcs = [(0, 1, 26, 0), (0, 3, 190, 190), (1, 2, 13, 6.5), (1, 3, 204, 204), (2, 3, 7, 7)]

    # Each arc into the sink carries x(1 + ζ), in its own factor. That leaves two unknowns.
    def room(x):
        return [26 - sum(x) - math.hypot(*x), 13 - x[1] - math.hypot(x[1], 6.5)]

    best = minimize(
        lambda x: math.hypot(190, *x) - 190 - sum(x),
        [1, 1],
        bounds=[(0, 204), (0, 7)],
        constraints={"type": "ineq", "fun": room},
        tol=1e-12,
    )
    assert optimal_value(network(arcs)) == pytest.approx(-best.fun, rel=1e-6)


@pytest.mark.parametrize("large", [10, 10**3, 10**5, 10**7, 10**10])
def test_a_small_arc_beside_a_large_one_that_can_close(large):
    with localcontext(prec=40):
        truth = float(large + 1 - Decimal(large**2 + 1).sqrt())
    problem = network([(0, 1, large, large), (0, 1, 1, 1)])
    assert optimal_value(problem) == pytest.approx(truth, rel=1e-5)


@pytest.mark.parametrize("uncertainty", ["ellipsoid", "norm(zeta, 3) <= 1", "norm(zeta, 1.5) <= 1"])
def test_two_paths_whose_arcs_can_all_close_carry_exactly_nothing(uncertainty):
    problem = network([(0, 1, 9, 9), (1, 3, 8, 8), (0, 2, 7, 7), (2, 3, 6, 6)], uncertainty)
    assert optimal_value(problem, "adjustable") > 1
    assert optimal_value(problem) == 0


def test_ties_that_no_single_closure_shows():
    # Node 3 needs the flow on 3 → 4 below that on 0 → 3, and the source needs it above.
    closing = [(2, 3, 3000), (3, 4, 9e5), (0, 3, 2e9), (1, 5, 8e9)]
    steady = [(0, 1, 3e6), (1, 2, 3e9), (4, 5, 6e5), (2, 1, 3e7), (3, 2, 3e9)]
    arcs = [(u, v, c, c) for u, v, c in closing] + [(u, v, c, 0) for u, v, c in steady]
    assert optimal_value(network(arcs)) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "uncertainty", ["ellipsoid", "zeta in ball-box(radius=1.25)", "zeta in budget(gamma=1.5)"]
)
@pytest.mark.parametrize("seed", range(4))
def test_ties_lose_nothing_beside_the_plain_program(seed, uncertainty, monkeypatch):
    rng = np.random.default_rng(seed)
    ends = [(u, v) for u in range(4) for v in range(1, 5) if v == u + 1 or rng.random() < 0.5]
    capacities = rng.integers(1, 20, len(ends))
    deviations = capacities * rng.choice([0, 0.5, 1, 1], len(ends))
    problem = network(
        zip(*zip(*ends, strict=True), capacities, deviations, strict=True), uncertainty
    )
    value = optimal_value(problem)
    monkeypatch.setattr(closures, "_is_round_where_arcs_close", lambda _: False)
    assert value == pytest.approx(armfp.solve(problem, "affine").bounds[1], abs=2e-3)


def test_a_value_far_below_the_worst_cut_keeps_its_digits():
    closing = [(0, 1), (1, 3), (0, 2), (2, 3)]
    problem = network([*((u, v, 1e10, 1e10) for u, v in closing), (0, 3, 3, 1)])
    assert optimal_value(problem, "adjustable") > 1e9
    assert optimal_value(problem) == pytest.approx(2, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", [2, 28, 29, 36, 66, 81, 129])
def test_the_rule_is_a_flow_where_each_arc_is_weakest(seed):
    net = RandomNetwork(seed)
    result = armfp.solve(net.problem(), "affine")
    assert result.status == "optimal"
    tails, heads = np.array(net.ends).T
    factors, signs = np.array(net.factors).T
    moves = signs * np.array(net.deviations, dtype=float)
    slack, axes = 1e-6 * result.value, np.eye(len(result.rule.Q))
    for zeta in [*axes, *-axes, np.array(result.worst_case)]:
        flows = np.array(result.rule(zeta))
        assert (flows >= -slack).all()
        assert (flows <= net.capacities + moves * zeta[factors] + slack).all()
        total, *leaks, _ = np.bincount(tails, flows, net.nodes) - np.bincount(heads, flows)
        assert total >= result.value - 2 * slack and np.abs(leaks).max() <= 2 * slack


def test_a_rule_that_fails_the_check_is_never_returned(monkeypatch):
    def overfilled(*arguments, **options):
        honest = conic.solve_stoppably(*arguments, **options)
        return conic.Solution(honest.outcome, 1.01 * honest.point, honest.duals, honest.error)

    monkeypatch.setattr(attempt, "solve_stoppably", overfilled)
    repaired = armfp.solve(armfp.load("example1"), "affine")
    assert (repaired.status, repaired.value) == ("optimal", pytest.approx(8 - 2**0.5))

    monkeypatch.setattr(attempt, "_REFINEMENTS", ())
    result = armfp.solve(armfp.load("example1"), "affine")
    assert result.status == "inaccurate" and not result.rule.Y.nnz
    assert result.bounds == pytest.approx((5, 8 - 2**0.5))


@pytest.mark.slow
def test_many_parallel_arcs_pool_their_risk():
    count = 150
    problem = network([(0, 1, 1, 0.9)] * count)
    assert optimal_value(problem) == pytest.approx(count - 0.9 * math.sqrt(count), rel=1e-6)


def test_an_interrupted_search_keeps_its_best_rule():
    """Two bundles of arcs in a row. The static flow is 23.5, and the first bundle holds 59.5."""
    first = [(0, 1, 1 + arc / 40, 0.9) for arc in range(40)]
    second = [(1, 2, 1 + arc / 30, 0.9) for arc in range(40)]
    problem = network(first + second)

    def interrupt(_model, lower, _upper):
        if lower > 25:
            raise KeyboardInterrupt

    result = armfp.solve(problem, "affine", progress=interrupt)
    assert result.status == "interrupted"
    assert 25 < result.bounds[0] < 59.5 - 0.9 * math.sqrt(40) <= result.bounds[1] + 1e-9
    assert result.rule.total - np.linalg.norm(result.rule.Q) == pytest.approx(result.value)


@pytest.mark.parametrize("uncertainty", ["ellipsoid", "-1 <= zeta <= 0, sum(zeta) >= -3"])
def test_the_return_arc_model_takes_any_number_of_factors(uncertainty):
    count = 30_000
    ends = np.zeros(count, dtype=int), np.ones(count, dtype=int)
    problem = armfp.from_arrays(
        *ends, np.full(count, 4.0), source=0, sink=1, deviation="25%", set=uncertainty
    )
    assert optimal_value(problem, "return-arc") == 3 * count
