"""The value as a piecewise-linear function of α: the paper's Theorems 5 to 7."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from armfp._algebra import Inexact, tidy
from armfp._engines.flow import max_flow
from armfp._errors import InputError
from armfp._models.adjustable import worst_cut
from armfp._models.capacities import Capacities
from armfp._models.clock import Clock, OutOfTime, Progress, status_of
from armfp._models.cuts import Line, cut_line, finite_cuts, is_small, order
from armfp._models.envelope import Touch, lower_envelope
from armfp._models.ladder import Arithmetic, choice
from armfp._models.result import Cut, exact_or_none, exact_text, finite_or_none, named_cut
from armfp._numbers import Number
from armfp._problem import Problem

if TYPE_CHECKING:
    from sympy import Expr


@dataclass(frozen=True)
class Piece:
    """From `start` to `end` the value is `intercept + slope × α`.

    Attributes:
        cut: A minimum cut all along the piece.
        exact: `start`, `end`, `intercept` and `slope` by name, as sympy numbers; or None.
        all_cuts: On a small network, every minimum cut inside the piece (Theorem 6); or None.
        cuts_at_start: On a small network, every minimum cut at `start` (Theorem 7); or None.
    """

    start: float
    end: float
    intercept: float
    slope: float
    cut: Cut
    exact: dict[str, Expr] | None
    all_cuts: list[Cut] | None
    cuts_at_start: list[Cut] | None


class Curve:
    """The value of a model for every α from 0 to α_max. Call it with an α; `print` it for a table.

    Attributes:
        model: `static` or `adjustable`.
        status: `optimal`; or `time-limit` or `interrupted`, and then the pieces are those proved
            so far, and stop short of α_max.
        alpha_max: The right end; `inf` if no capacity ever falls.
        pieces: The linear pieces, from left to right.
        solves: How many times the model was solved.
        method: How the cuts and their lines were found, in words.
    """

    def __init__(self, tracer: _Tracer) -> None:
        self.model = tracer.model
        self.status = tracer.status
        self.alpha_max = float(tracer.limit)
        self.pieces = tracer.pieces()
        self.solves = tracer.solves
        self.method = tracer.method
        self._problem = tracer.data.problem
        lines = tracer.met if tracer.listed is None else [line for line, _ in tracer.listed]
        self._lines = sorted({(float(line.intercept), -float(line.loss)) for line in lines})

    @property
    def breakpoints(self) -> list[float]:
        """The inner values of α at which the slope changes."""
        return [piece.start for piece in self.pieces[1:]]

    @property
    def exact_breakpoints(self) -> list[Expr] | None:
        """The breakpoints as sympy numbers, or None if the lines are in floating point."""
        starts = [piece.exact["start"] for piece in self.pieces if piece.exact]
        return starts[1:] if starts else None

    def __call__(self, alpha: float) -> float:
        end = self.pieces[-1].end if self.pieces else -1
        if not 0 <= alpha <= end * (1 + 1e-12):
            raise InputError(f"alpha = {alpha} is off the curve. Give one from 0 to {end:.10g}.")
        return min(piece.intercept + piece.slope * float(alpha) for piece in self.pieces)

    def to_dict(self) -> dict[str, Any]:
        """What `armfp curve --json` prints. An infinite number is None."""
        exact = self.exact_breakpoints
        return {
            "model": self.model,
            "status": self.status,
            "set": self._problem.uncertainty.name,
            "alpha_max": finite_or_none(self.alpha_max),
            "breakpoints": self.breakpoints,
            "exact_breakpoints": None if exact is None else list(map(str, exact)),
            "pieces": list(map(_piece_to_dict, self.pieces)),
            "solves": self.solves,
            "method": self.method,
        }

    def plot(self, path: str | PathLike[str] | None = None) -> Any:
        """Draw the cuts' lines and their lower envelope. Returns the matplotlib figure."""
        from armfp._views.curve_plot import plot_curve

        return plot_curve(self, path)

    def __repr__(self) -> str:
        return f"<Curve {self.model}: {len(self.pieces)} pieces, {self.status}>"

    def __str__(self) -> str:
        from armfp._views.reports import curve_report

        return curve_report(self).text()

    def _repr_html_(self) -> str:
        from armfp._views.reports import curve_report

        return curve_report(self).html()

    def _repr_latex_(self) -> str:
        from armfp._views.reports import curve_latex

        return f"${curve_latex(self)}$"


def _piece_to_dict(piece: Piece) -> dict[str, Any]:
    keys = {"start": "from", "end": "to", "intercept": "intercept", "slope": "slope"}
    exact = piece.exact
    return {
        **{key: finite_or_none(getattr(piece, name)) for name, key in keys.items()},
        "exact": exact and {key: exact_text(exact[name]) for name, key in keys.items()},
        "cut": vars(piece.cut),
        "all_cuts": piece.all_cuts and list(map(vars, piece.all_cuts)),
        "cuts_at_from": piece.cuts_at_start and list(map(vars, piece.cuts_at_start)),
    }


def curve(
    problem: Problem,
    model: str = "static",
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Curve:
    """The `static` or `adjustable` value as a function of α. The problem's own α is not used.

    `time_limit` and `progress` are as in `solve`.
    """
    model = choice(model, ("static", "adjustable"), "curve model")
    arithmetic, clock = Arithmetic(problem), Clock(model, time_limit, progress)
    # A network too large for the exact engine still gets exact lines, since a cut has few arcs.
    solver = arithmetic.exact if arithmetic.suits_exact(model) else arithmetic.numeric
    try:
        return Curve(_Tracer(solver, arithmetic.exact, model, clock))
    except Inexact:
        return Curve(_Tracer(arithmetic.numeric, arithmetic.numeric, model, clock))


class _Tracer:
    """Finds minimum cuts in the arithmetic of `solver`, and their lines in that of `data`."""

    def __init__(self, solver: Capacities, data: Capacities, model: str, clock: Clock) -> None:
        self.solver, self.data, self.model, self.clock = solver, data, model, clock
        self.met: list[Line] = []
        self.starts: list[Touch] = []
        self.status = "optimal"
        self.limit = self._limit()
        try:
            zero = data.number(0)
            first, last = (Touch(alpha, self._lowest_at(alpha)) for alpha in (zero, self.limit))
            lower_envelope(first, last, self._lowest_at, self.starts)
        except (OutOfTime, KeyboardInterrupt) as stop:
            self.status = status_of(stop)

    @property
    def solves(self) -> int:
        return len(self.met)

    @property
    def method(self) -> str:
        if isinstance(self.limit, float):
            return "cuts and lines in floating point"
        return (
            "exact" if self.solver is self.data else "exact lines of cuts found in floating point"
        )

    def _limit(self) -> Number:
        limit, arc = self.solver.limit
        if arc is None:
            return self.data.number(math.inf)
        if limit == 0:
            raise InputError(self.solver.describe_limit("there is no curve to draw"))
        if self.solver is self.data:
            return limit
        return tidy(self.data.number(self.data.network.capacities[arc]) / self.data.loss(arc))

    def _line(self, side: Any, arcs: Any) -> Line:
        return cut_line(self.data, side, arcs, together=self.model == "adjustable")

    def _lowest_at(self, alpha: Number) -> Line:
        self.clock.seconds_left()
        solver, alpha = self.solver, self.solver.number(alpha)
        if float(alpha) == math.inf:  # Far out, only the slopes count.
            solver, alpha = solver.without_nominal(), solver.number(1)
        if self.model == "static":
            flow = max_flow(solver.network, solver.robust(alpha))
            self.met.append(self._line(flow.source_side, flow.cut_arcs))
        else:
            worst = worst_cut(solver, alpha, self.clock)
            if worst.status != "optimal":
                raise OutOfTime if worst.status == "time-limit" else KeyboardInterrupt
            self.met.append(self._line(worst.line.side, worst.line.arcs))
        return self.met[-1]

    @cached_property
    def listed(self) -> list[tuple[Line, list[list[int]]]] | None:
        """On a small network, each cut's line and the source sides that share it."""
        if not is_small(self.data.network) or self.status != "optimal":
            return None
        cuts = finite_cuts(self.data.network)
        return [(self._line(sides[0], arcs), sides) for arcs, sides in cuts.items()]

    def _cuts_through(self, line: Line, alpha: Number) -> list[Cut] | None:
        """All the cuts whose lines meet `line` at α."""
        if self.listed is None:
            return None
        at = float(alpha)
        height = float(line.intercept) - at * float(line.loss)
        cuts = [
            named_cut(self.data.network, side, other.arcs)
            for other, sides in self.listed
            if other.is_near(at, height) and order(other, line, alpha) == 0
            for side in sides
        ]
        return sorted(cuts, key=lambda cut: (len(cut.source_side), cut.source_side))

    def pieces(self) -> list[Piece]:
        ends = [touch.alpha for touch in self.starts[1:]]
        ends += [self.limit] if self.status == "optimal" else []
        pieces = []
        for touch, end in zip(self.starts, ends, strict=False):
            start, line = touch.alpha, touch.line
            # By Theorem 6, one inner point has the minimum cuts of the whole piece.
            inner = (start + end) / 2 if float(end) < math.inf else 2 * start + 1
            numbers = {
                "start": start,
                "end": end,
                "intercept": line.intercept,
                "slope": 0 - line.loss,
            }
            pieces.append(
                Piece(
                    **{name: float(number) for name, number in numbers.items()},
                    cut=named_cut(self.data.network, line.side, line.arcs),
                    exact=None if exact_or_none(start) is None else numbers,
                    all_cuts=self._cuts_through(line, inner),
                    cuts_at_start=self._cuts_through(line, start),
                )
            )
        return pieces
