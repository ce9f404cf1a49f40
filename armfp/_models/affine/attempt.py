"""One affine program, solved and checked."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from armfp._base.arrays import FloatArray
from armfp._base.deadline import OutOfTime, current_deadline
from armfp._base.errors import SolverError
from armfp._engines.conic import Outcome, Program, Solution, refine, solve_stoppably
from armfp._models.affine.check import ACCURACY, Verdict, check_rule
from armfp._models.affine.instance import Instance
from armfp._models.affine.pattern import Pattern
from armfp._models.affine.program import affine_program
from armfp._models.affine.unknowns import Unknowns

CAPS = (1e2, 1e4, 1e6, 1e12)
"""The caps on capacities that are tried in turn, as multiples of the unit of flow."""

_ERROR_ALLOWED = 1e-3  # The solver's answer is only a candidate, which we judge ourselves.
_NOISE = 1e-8
# No one scaling suits every program. Each refinement measures the variables in their ranges, raised
# to a power, and may even out the rows too.
_REFINEMENTS = ((1, False), (0.5, True), (1, True), (0.5, False), (0, True))


@dataclass(frozen=True)
class Attempt:
    """What one solve has shown about the rules of a pattern.

    Attributes:
        verdict: The rule that it found, and how that fares in the check.
        upper: No rule of the pattern guarantees more. It is infinite if a cap was in the way.
        prices: The shadow price of each arc's capacity.
    """

    verdict: Verdict
    upper: float
    prices: FloatArray


def solve_pattern(instance: Instance, pattern: Pattern, unit: float) -> Iterator[Attempt]:
    """Solve with very large capacities capped, and again with higher caps while they matter.

    `unit` is a flow near the value. A solve that fails gives no attempt.
    """
    for cap in CAPS:
        capped = instance.capped(cap * unit)
        upper = math.inf
        for attempt in _solve(instance, capped, pattern, unit):
            upper = attempt.upper
            yield attempt
        if capped is instance or upper < math.inf:
            return


def _without_caps(upper: float, worth_of_caps: float, unit: float) -> float:
    """A bound under the caps holds without them too, if they are worth next to nothing."""
    caps_matter = worth_of_caps > ACCURACY * upper + _NOISE * unit
    return math.inf if caps_matter else upper + max(worth_of_caps, 0)


def _solve(
    instance: Instance, capped: Instance, pattern: Pattern, unit: float
) -> Iterator[Attempt]:
    """Solve once, and refine the answer while its rule and its bound are apart."""
    unknowns = Unknowns(capped, pattern, unit)
    maximisation = affine_program(unknowns)
    program = maximisation.program()
    ranges = unknowns.ranges()
    ranges = np.append(ranges, np.ones(len(program.objective) - len(ranges)))
    ranges_are_capped = (capped.nearly_closes & (capped.swings < instance.swings))[
        pattern.arcs
    ].any()
    lower, least_upper = 0.0, math.inf
    for solution in _solutions(program, ranges):
        verdict = check_rule(unknowns.rule_at(solution.point), capped)
        prices = unit * maximisation.prices(solution.duals, instance.network.arc_count)
        worths = unit * maximisation.worths(solution.duals, instance.network.arc_count)
        allowance = unit * _allowance(program, solution, ranges)
        upper = unit * float(program.constants @ solution.duals) + allowance
        worth_of_caps = _worth_of_caps(instance, capped, prices, worths)
        # Higher caps would widen the ranges, and so the allowance too.
        doubt = worth_of_caps + (allowance if ranges_are_capped else 0)
        yield Attempt(verdict, _without_caps(upper, doubt, unit), prices)

        lower = max(lower, verdict.value if verdict.passes else 0)
        least_upper = min(least_upper, upper)
        if least_upper - lower <= max(0.5 * ACCURACY * least_upper, worth_of_caps, _NOISE * unit):
            return


def _solutions(program: Program, ranges: FloatArray) -> Iterator[Solution]:
    """A solution, and then refinements of it."""
    solution = _optimum(partial(solve_stoppably, program, error_allowed=math.inf))
    if solution is None:
        return
    yield solution
    for power, in_rows in _REFINEMENTS:
        units = np.maximum(abs(solution.point), ranges) ** power
        refined = _optimum(partial(refine, program, solution, units, in_rows=in_rows))
        if refined is not None:
            yield refined
            solution = refined


def _optimum(solve: Callable[[float], Solution]) -> Solution | None:
    """The program is feasible and bounded, so any other outcome is a failure of the solver."""
    deadline = current_deadline()
    deadline.check()
    try:
        solution = solve(deadline.seconds_left)
    except SolverError:
        return None
    if solution.outcome is Outcome.STOPPED:
        raise OutOfTime
    is_usable = solution.outcome is Outcome.OPTIMAL and solution.error <= _ERROR_ALLOWED
    return solution if is_usable else None


def _allowance(program: Program, solution: Solution, ranges: FloatArray) -> float:
    """The duals' value would bound the optimum if they met their equations. This is what to add."""
    residuals = program.matrix.T @ solution.duals + program.objective
    return float(abs(residuals) @ np.maximum(abs(solution.point), ranges))


def _worth_of_caps(
    instance: Instance, capped: Instance, prices: FloatArray, worths: FloatArray
) -> float:
    """What doubling the caps would add to the value, at the shadow prices."""
    of_robust_parts = prices * np.where(np.isfinite(capped.robust), capped.robust, 0)
    of_moving_parts = worths - of_robust_parts
    robust_is_capped = capped.robust < instance.robust
    swing_is_capped = capped.swings < instance.swings
    return float(of_robust_parts[robust_is_capped].sum() + of_moving_parts[swing_is_capped].sum())
