"""The splitting method for large rules, and its parts."""

import copy
import math
from itertools import product

import numpy as np
import oracles
import pytest
from scipy.optimize import linprog
from threadpoolctl import threadpool_info, threadpool_limits
from wide_range import RandomNetwork

import armfp
from armfp._engines.anderson import Anderson
from armfp._engines.flow.bounded import NoFlowFits, greatest_circulation
from armfp._engines.threads import single_threaded
from armfp._models.affine import search
from armfp._models.affine.splitting import solve as splitting
from armfp._problem.problem import parts_of

# Each set is a budget of whole or half steps: its text, the values of one factor, and their total.
POLYTOPES = {
    "zeta in budget(gamma=2)": ([-1, 0, 1], 2),
    "zeta in budget(gamma=1.5)": ([-1, -0.5, 0, 0.5, 1], 1.5),
    "zeta in failures(k=2)": ([-1, 0], 2),
    "0 <= zeta <= 1/2, sum(zeta) <= 1": ([0, 0.5], 1),
    "norm(zeta, 1) <= 1/2": ([-0.5, 0, 0.5], 0.5),
    "box": ([-1, 1], math.inf),
    "-1 <= zeta <= 0": ([-1, 0], math.inf),
}


def corners(text, dimension):
    values, total = POLYTOPES[text]
    return [
        list(each) for each in product(values, repeat=dimension) if sum(map(abs, each)) <= total
    ]


def region_of(text, dimension):
    arcs = [0] * dimension, [1] * dimension, [9] * dimension
    return parts_of(armfp.from_arrays(*arcs, source=0, sink=1, deviation=1, set=text)).region


@pytest.fixture
def only_splitting(monkeypatch):
    """Split even small programs, and do not let a general solver step in."""
    monkeypatch.setattr(splitting, "MIN_ENTRIES", 0)
    monkeypatch.setattr(search, "solve_pattern", None)


def assert_closes_in_on(problem, truth):
    reports = []
    result = armfp.solve(armfp.load(problem), "affine", progress=lambda *each: reports.append(each))
    assert (result.status, result.value) == ("optimal", pytest.approx(truth, rel=2e-6))
    lower, upper = np.array([bounds for _, *bounds in reports]).reshape(-1, 2).T
    assert (np.diff(lower) >= 0).all() and (np.diff(upper) <= 0).all()
    assert (lower <= truth * (1 + 1e-6)).all() and (truth <= upper * (1 + 1e-6)).all()
    return len(set(lower))


@pytest.mark.parametrize("text", POLYTOPES)
def test_a_projection_meets_moreaus_conditions(text):
    cone, rng = region_of(text, 5).cone, np.random.default_rng(0)
    rays = np.insert(np.array(corners(text, 5)) / cone.scale, 0, 1, axis=1)
    rows = np.vstack([rng.normal(size=(40, 6)), rng.integers(-2, 3, (40, 6)), np.zeros(6)])
    nearest, lifts = cone.project(rows), cone.lift(rows)

    assert ((nearest - rows) @ rays.T).min() > -1e-12
    assert ((nearest - rows) * nearest).sum(axis=1) == pytest.approx(0, abs=1e-12)
    assert cone.support(rows[:, 1:]) == pytest.approx((rows[:, 1:] @ rays[:, 1:].T).max(axis=1))
    for point in [*nearest[::4], *lifts[::8], *(rows + lifts)[::8]]:
        assert linprog(np.zeros(len(rays)), A_eq=rays.T, b_eq=point).success


@pytest.mark.parametrize(("reach", "radius"), [(1, 1.5), (0.5, 1), (1, 0.5), (2, 2), (1, 3)])
def test_the_cone_over_a_ball_in_a_box(reach, radius):
    text = f"abs(zeta) <= {reach}, norm(zeta, 2) <= {radius}"
    region, rng = region_of(text, 5), np.random.default_rng(0)
    rows = np.vstack([rng.normal(size=(20, 6)), rng.integers(-2, 3, (20, 6)), np.zeros(6)])
    cone = region.cone
    nearest, lifts = cone.project(rows), cone.lift(rows)
    multipliers = nearest - rows

    def by_a_solver(v):
        return np.array([region.numeric_optimum(row)[0] / reach for row in v])

    assert cone.support(rows[:, 1:]) == pytest.approx(by_a_solver(rows[:, 1:]), abs=1e-6)
    assert (multipliers[:, 0] - by_a_solver(multipliers[:, 1:])).min() > -1e-6
    assert (multipliers * nearest).sum(axis=1) == pytest.approx(0, abs=1e-12)
    for height, *v in [*nearest, *lifts, *(rows + lifts)]:
        assert max(*map(abs, v), math.hypot(*v) * reach / radius) <= height + 1e-12


@pytest.mark.parametrize(
    "text",
    [
        "0 <= zeta <= 1, norm(zeta, 2) <= 2",
        "-1/2 <= zeta <= 1, norm(zeta, 2) <= 2",
        "zeta <= 1, norm(zeta, 2) <= 2",
        "norm(zeta, inf) <= 1, norm(zeta, 2) <= 2, sum(zeta) >= -1",
        "-1/2 <= zeta <= 1",
        "-1 <= zeta <= 1, sum(zeta) >= -2",
        "-1 <= zeta <= 0, sum(zeta) == -2",
        "-1 <= zeta <= 0, sum(zeta) <= -2",
        "0 <= zeta <= 1, sum(zeta) >= 2",
        "1/2 <= zeta <= 1",
        "norm(zeta, inf) <= 1, sum(maximum(2*zeta, -zeta)) <= 2",
        "norm(zeta, 2) <= 0",
        "zeta in budget(gamma=0)",
        "norm(zeta, 3) <= 1",
    ],
)
def test_a_set_of_another_shape_is_not_taken_for_a_budget(text):
    assert region_of(text, 5).cone is None


@pytest.mark.parametrize("text", POLYTOPES)
@pytest.mark.usefixtures("only_splitting")
def test_shared_factors_against_a_program_with_every_corner(text):
    problem = oracles.storm_problem(1, "box", factors=3, width=3, signed=True)
    problem["uncertainty"] |= {"set": "scenarios", "points": corners(text, 3), "alpha": 1}
    truth = oracles.affine_value(problem)
    del problem["uncertainty"]["points"]
    problem["uncertainty"]["set"] = text
    assert_closes_in_on(problem, truth)


def change_nothing(arcs):
    pass


def make_one_infinite(arcs):
    arcs[4] |= {"capacity": "inf", "deviation": 0}


def add_a_circle_of_large_arcs(arcs):
    for tail, head in ["ab", "bc", "ca"]:
        arcs.append({"from": f"0{tail}", "to": f"0{head}", "capacity": 1e9, "deviation": 1e8})


def enter_by_a_chain_of_infinite_arcs(arcs):
    for arc in arcs[:3]:
        arc["from"] = "second"
    for tail, head in [("s", "first"), ("first", "second")]:
        arcs.append({"from": tail, "to": head, "capacity": "inf", "deviation": 0})


@pytest.mark.parametrize(
    ("text", "change"),
    [
        ("ellipsoid", change_nothing),
        ("zeta in ball-box(radius=1.3)", change_nothing),
        ("norm(zeta, 2) <= 0.9", make_one_infinite),
        ("ellipsoid", add_a_circle_of_large_arcs),
        ("zeta in budget(gamma=1.5)", enter_by_a_chain_of_infinite_arcs),
        ("zeta in failures(k=2)", change_nothing),
    ],
)
def test_own_factors_against_the_general_solver(text, change, request, monkeypatch):
    problem = oracles.contested_problem(0, "ellipsoid", layers=2)
    for arc in problem["arcs"]:
        arc["deviation"] = 0.9 * arc["capacity"]
    problem["uncertainty"]["set"] = text
    change(problem["arcs"])
    truth = armfp.solve(armfp.load(copy.deepcopy(problem)), "affine")
    assert truth.status == "optimal"

    request.getfixturevalue("only_splitting")
    monkeypatch.setattr(search, "MAX_ENTRIES_SOLVED_WHOLE", 0)  # So some factors start unseen.
    assert assert_closes_in_on(problem, truth.value) > 2


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_where_splitting_stalls_the_general_solver_finishes(seed, monkeypatch):
    problem = RandomNetwork(seed).problem()
    truth = armfp.solve(problem, "affine").value
    monkeypatch.setattr(splitting, "MIN_ENTRIES", 0)
    result = armfp.solve(problem, "affine")
    assert (result.status, result.value) == ("optimal", pytest.approx(truth, rel=2e-5))


def test_a_stopped_solve_has_a_rule_that_guarantees_its_lower_bound():
    problem, reports = oracles.storm_problem(0, "ellipsoid", factors=12, width=7), []

    def stop_at_the_first_rule(_model, lower, upper):
        reports.append((lower, upper))
        if lower > reports[0][0]:
            raise KeyboardInterrupt

    result = armfp.solve(armfp.load(problem), "affine", progress=stop_at_the_first_rule)
    lower, upper = result.bounds
    assert result.status == "interrupted" and upper - lower < 0.1 * (upper - reports[0][0])
    rule, slopes = result.rule, result.rule.Y.toarray()
    nominal = [arc["capacity"] for arc in problem["arcs"]]
    excess = np.linalg.norm(slopes - oracles.factor_matrix(problem), axis=1)
    assert (rule.x0 - np.linalg.norm(slopes, axis=1)).min() > -1e-8
    assert (nominal - rule.x0 - excess).min() > -1e-8
    assert rule.total - np.linalg.norm(rule.Q) == pytest.approx(lower)


@pytest.mark.parametrize("seed", range(12))
def test_a_flow_with_lower_bounds_or_a_proof_that_there_is_none(seed):
    rng = np.random.default_rng(seed)
    tails, heads = np.hstack([rng.integers(0, 6, (2, 24)), [[5], [0]]])
    lower = rng.random(25) * (rng.random(25) < 0.5)
    upper = np.append(lower[:-1] + rng.random(24), np.inf)
    incidence = np.eye(6)[:, tails] - np.eye(6)[:, heads]
    best = linprog(-np.eye(25)[-1], None, None, incidence, np.zeros(6), np.c_[lower, upper])
    if not best.success:
        with pytest.raises(NoFlowFits) as failure:
            greatest_circulation(tails, heads, lower, upper)
        leaves = failure.value.inside @ incidence
        assert lower[leaves < 0].sum() > upper[leaves > 0].sum()
        return
    flows = greatest_circulation(tails, heads, lower, upper)
    assert flows[-1] == pytest.approx(-best.fun)
    assert incidence @ flows == pytest.approx(0, abs=1e-9)
    assert flows == pytest.approx(flows.clip(lower, upper))


def test_acceleration_solves_a_slow_linear_iteration():
    rates, point, anderson = np.array([1e-3, 1e-2, 0.1, 0.9]), np.zeros(4), Anderson(4)
    for _ in range(20):
        point = anderson.next_point(point, rates * (1 - point))
    assert point == pytest.approx(1, abs=1e-6)


def test_the_limit_on_threads_lasts_until_its_last_user_leaves():
    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    first, second = single_threaded(), single_threaded()
    with threadpool_limits(2):
        before = counts()
        first.__enter__()
        second.__enter__()
        first.__exit__(None, None, None)
        assert counts() <= {1}
        second.__exit__(None, None, None)
        assert counts() == before
