"""Each way of finding the worst cut, against the list of all cuts."""

import numpy as np
import oracles
import pytest
import scipy.optimize
from scipy.spatial import HalfspaceIntersection

import armfp
from armfp._engines import milp
from armfp._models import cuts
from armfp._models.adjustable import corners, polytope, probing, rule_tree, search
from armfp._models.search.descent import Descent


@pytest.fixture
def searching(monkeypatch):
    """Search even small networks, and with no lucky start, so that each method must do its work."""
    monkeypatch.setattr(cuts, "_MAX_LISTED_INNER_NODES", -1)
    monkeypatch.setattr(Descent, "from_cut", lambda *_: None)
    monkeypatch.setattr(Descent, "from_direction", lambda *_: None)
    monkeypatch.setattr(probing, "_MIN_ARCS", 0)


def methods_that_agree(problems):
    methods = set()
    for problem in problems:
        result = armfp.solve(armfp.load(problem), "adjustable")
        assert result.status == "optimal"
        assert result.value == pytest.approx(oracles.value(problem, "adjustable"), rel=1e-7)
        oracles.assert_certified(result.to_dict(), *oracles.terminals(problem))
        methods.add(result.method.split()[0])
    return methods


@pytest.mark.parametrize("name", ["ellipsoid", "budget", "ball-box", "failures"])
@pytest.mark.slow
def test_tangent_cuts(name, searching):
    problems = [
        oracles.contested_problem(k, name, layers=2 + (name != "ball-box")) for k in range(8)
    ]
    assert "mixed-integer" in methods_that_agree(problems)


@pytest.mark.parametrize("name", oracles.SETS)
@pytest.mark.slow
def test_corners(name, searching):
    assert "corners" in methods_that_agree(
        oracles.random_problem(k, name, nodes=8) for k in range(6)
    )


@pytest.mark.parametrize(("name", "factors"), [("ellipsoid", None), ("box", 8), ("polyhedral", 3)])
@pytest.mark.slow
def test_branch_and_bound(name, factors, searching, monkeypatch):
    monkeypatch.setattr(corners, "MAX_FACTORS", 0)
    monkeypatch.setattr(search, "_MAX_RULE_FACTORS", 0)
    monkeypatch.setattr(search, "own_factors", lambda _: None)
    problems = [oracles.random_problem(k, name, nodes=8, factors=factors) for k in range(8)]
    assert "branch" in methods_that_agree(problems)


@pytest.mark.parametrize("name", ["ellipsoid", "budget", "failures"])
@pytest.mark.parametrize("signed", [False, True])
def test_storms_on_a_grid(name, signed, searching, monkeypatch):
    monkeypatch.setattr(search, "_MAX_RULE_FACTORS", 0)
    problems = [oracles.storm_problem(k, name, signed=signed) for k in range(2)]
    assert methods_that_agree(problems) == {"corners"}


@pytest.mark.parametrize("name", ["ellipsoid", "budget"])
@pytest.mark.parametrize("signed", [False, True])
def test_a_rule_bounds_the_cuts_where_corners_are_too_many(name, signed, searching, monkeypatch):
    monkeypatch.setattr(corners, "MAX_FACTORS", 0)
    problem, reports = oracles.storm_problem(0, name, signed=signed), []
    armfp.solve(armfp.load(problem), "adjustable", progress=lambda *report: reports.append(report))
    assert max(lower for _, lower, _ in reports) <= oracles.value(problem, "adjustable") + 1e-9
    assert methods_that_agree([problem]) == {"affine"}


@pytest.mark.parametrize(
    ("name", "seed"), [("ellipsoid", 75), ("budget", 75), ("ball-box", 6), ("box", 0)]
)
def test_where_no_rule_reaches_the_worst_cut_the_nodes_are_split(
    name, seed, searching, monkeypatch
):
    monkeypatch.setattr(corners, "MAX_FACTORS", 0)
    monkeypatch.setattr(cuts, "_MAX_LISTED_INNER_NODES", 0)
    monkeypatch.setattr(search, "branch_and_bound", lambda *_: pytest.fail("The rules gave up."))
    problem, reports = oracles.storm_problem(seed, name, factors=8, signed=True), []
    truth = oracles.value(problem, "adjustable")
    result = armfp.solve(
        armfp.load(problem), "adjustable", progress=lambda *report: reports.append(report)
    )
    assert armfp.solve(armfp.load(problem), "affine").value < (1 - 1e-4) * truth
    assert (result.status, result.method) == ("optimal", "affine rules")
    assert result.value == pytest.approx(truth, rel=1e-7)
    _, lower, upper = map(list, zip(*reports, strict=True))
    assert lower == sorted(lower) and lower[-1] - 1e-9 <= truth <= min(upper) + 1e-9


def test_with_few_factors_the_corners_finish_what_a_rule_leaves(searching, monkeypatch):
    monkeypatch.setattr(rule_tree, "MIN_FACTORS_TO_BRANCH", 9)
    problem = oracles.storm_problem(75, "ellipsoid", factors=8, signed=True)
    result = armfp.solve(armfp.load(problem), "adjustable")
    assert result.method.startswith("affine rules, then corners")
    assert result.value == pytest.approx(oracles.value(problem, "adjustable"), rel=1e-7)


@pytest.mark.parametrize("name", ["ellipsoid", "budget", "failures"])
def test_the_last_few_cuts_are_weighed_together(name, searching, monkeypatch):
    """Only the whole network counts as large here."""
    monkeypatch.setattr(search, "is_small", lambda _: True)
    problems = [oracles.storm_problem(k, name, signed=True) for k in range(4)]
    assert methods_that_agree(problems) == {"every"}


@pytest.mark.parametrize("gamma", [1, 2.5, 3])
def test_a_small_budget_on_factors_that_harm_both_ways(gamma, searching):
    problems = [oracles.storm_problem(k, "budget", factors=8, signed=True) for k in range(2)]
    for problem in problems:
        problem["uncertainty"]["gamma"] = gamma
    assert methods_that_agree(problems) == {"corners"}


def test_a_polytope_has_the_corners_that_qhull_finds():
    rng = np.random.default_rng(0)
    normals = rng.normal(size=(12, 4))
    limits = normals @ np.full(4, 0.4) + 0.3
    ours = polytope.Polytope(4, 2.5, max_corners=1000)
    for normal, limit in zip(normals, limits, strict=True):
        ours.cut(normal, limit)
    rows = np.vstack([normals, np.eye(4), -np.eye(4), np.ones(4)])
    planes = np.column_stack([rows, -np.concatenate([limits, [1] * 4, [0] * 4, [2.5]])])
    theirs = HalfspaceIntersection(planes, np.full(4, 0.4)).intersections
    distances = np.linalg.norm(ours.corners[:, None] - theirs, axis=2)
    assert len(theirs) > 20 and distances.min(axis=0).max() < 1e-9
    assert (ours.corners @ rows.T + planes[:, -1]).max() < 1e-9


@pytest.mark.parametrize(
    ("fault", "presolves", "method"),
    [
        ({"status": 4}, [True], "mixed-integer"),
        ({"status": 2}, [True, False], "branch"),
        ({"mip_dual_bound": 1e9}, [True, False], "branch"),
    ],
)
def test_a_failure_of_highs_costs_only_time(fault, presolves, method, searching, monkeypatch):
    solve = scipy.optimize.milp

    def failing(*arguments, **keywords):
        answer = solve(*arguments, **keywords)
        answer.update(fault if keywords["options"]["presolve"] in presolves else {})
        return answer

    monkeypatch.setattr(scipy.optimize, "milp", failing)
    assert methods_that_agree([oracles.contested_problem(0, "budget")]) == {method}


def test_bounds_only_tighten_and_always_hold(searching):
    problem, reports = oracles.storm_problem(0, "budget", factors=8), []
    armfp.solve(armfp.load(problem), "adjustable", progress=lambda *report: reports.append(report))
    _, lower, upper = map(list, zip(*reports, strict=True))
    assert lower == sorted(lower) and upper == sorted(upper, reverse=True) and len(set(lower)) > 1
    assert lower[-1] - 1e-9 <= oracles.value(problem, "adjustable") <= upper[-1] + 1e-9


@pytest.mark.slow
def test_arcs_that_share_a_factor_do_not_count_as_independent(searching):
    problems = [oracles.random_problem(k, "ellipsoid", nodes=7, factors=8) for k in range(6)]
    for problem in problems:
        rows = [[(arc % 8 == k) * (-1) ** (arc // 8) for k in range(8)] for arc in range(99)]
        problem["uncertainty"].update(factors=rows[: len(problem["arcs"])], alpha=3.5)
    assert "mixed-integer" not in methods_that_agree(problems)


@pytest.mark.parametrize(("name", "factors"), [("box", 8), ("ellipsoid", 7), ("budget", 1)])
@pytest.mark.slow
def test_other_numbers_of_factors(name, factors, searching):
    assert methods_that_agree(oracles.random_problem(k, name, factors=factors) for k in range(3))


def test_a_flat_set(searching):
    problems = [oracles.random_problem(k, "scenarios", nodes=7) for k in range(4)]
    for problem in problems:
        problem["uncertainty"]["points"] = oracles.POINTS["points"][:2]
    assert methods_that_agree(problems)


@pytest.mark.parametrize("name", ["ellipsoid", "budget"])
@pytest.mark.slow
def test_undirected_edges(name, monkeypatch):
    for seed in range(4):
        problem = armfp.load(oracles.contested_problem(seed, name), undirected=True)
        listed = armfp.solve(problem, "adjustable")
        with monkeypatch.context() as patch:
            patch.setattr(cuts, "_MAX_LISTED_INNER_NODES", -1)
            assert armfp.solve(problem, "adjustable").value == pytest.approx(listed.value)


@pytest.mark.slow
def test_twelve_nodes_are_exact_and_thirteen_agree():
    problem = oracles.random_problem(1, "ellipsoid", nodes=12, density=0.3)
    result = armfp.solve(armfp.load(problem), "adjustable")
    assert float(result.exact) == pytest.approx(oracles.value(problem, "adjustable"))
    nominal = [arc["capacity"] for arc in problem["arcs"]]
    moves = problem["uncertainty"]["alpha"] * oracles.factor_matrix(problem)
    assert np.linalg.norm(result.worst_case) == pytest.approx(1)
    assert result.capacities == pytest.approx(nominal + moves @ result.worst_case)
    assert methods_that_agree([oracles.random_problem(1, "ellipsoid", nodes=13, density=0.3)])


@pytest.mark.slow
def test_a_slow_program_moves_to_a_child_process(searching, monkeypatch):
    monkeypatch.setattr(milp, "_QUICK_SECONDS", 0.0)
    problem = oracles.contested_problem(0, "budget")
    assert methods_that_agree([problem]) == {"mixed-integer"}


@pytest.mark.parametrize("model", ["adjustable", "affine", "return-arc"])
@pytest.mark.parametrize("layers", [2, 4])
@pytest.mark.slow
def test_a_stopped_solve_gives_bounds(model, layers):
    problem = armfp.load(oracles.contested_problem(0, "ellipsoid", layers))
    truth = armfp.solve(problem, model).value
    result = armfp.solve(problem, model, time_limit=0)
    assert (result.status, result.exact, result.value) == ("time-limit", None, result.bounds[0])
    assert result.bounds[0] - 1e-6 <= truth <= result.bounds[1] + 1e-6
    assert "between" in str(result)


@pytest.mark.parametrize("model", ["adjustable", "affine"])
@pytest.mark.parametrize("layers", [2, 4])
@pytest.mark.slow
def test_ctrl_c_gives_bounds(model, layers):
    def interrupt(*_):
        raise KeyboardInterrupt

    problem = armfp.load(oracles.contested_problem(0, "ellipsoid", layers))
    result = armfp.solve(problem, model, progress=interrupt)
    assert result.status == "interrupted"
    assert result.bounds[0] <= armfp.solve(problem, model).value <= result.bounds[1] + 1e-6
