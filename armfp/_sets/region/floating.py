"""A set in a given dimension: its support function, maximisers and tangents in floating point.

Each comes from the quickest means that the set offers: the plugin's own short cuts, the closed
form, the rule for a knapsack or a ball, exact arithmetic, and last of all a numeric solve.
"""

from __future__ import annotations

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from armfp._base.algebra import Inexact
from armfp._base.arrays import BoolArray, FloatArray, IndexArray, SparseMatrix
from armfp._base.deadline import Deadline, current_deadline
from armfp._base.errors import SolverError
from armfp._base.numbers import Number
from armfp._sets.form import MAX_EXACT_ENTRIES, ConicForm
from armfp._sets.region.emptiness import empty_set_error
from armfp._sets.region.exact import Direction, ExactRegion
from armfp._sets.rows import sparse_matrix
from armfp._sets.symmetry.ball import Ball, ball_of
from armfp._sets.symmetry.knapsack import Knapsack, knapsack_of

if TYPE_CHECKING:
    from armfp._sets.closed_form import ClosedForm
    from armfp._sets.symmetry.cone_over import ConeOver
    from armfp._sets.symmetry.tangents import LagrangianTangents

Entries = tuple[tuple[int, Number], ...]
"""A direction that can be a key of a dict."""

_SECONDS_BEFORE_ADVICE = 10
_VARIABLES_IN_A_BATCH = 1000
_ROUNDING, _SIMPLEX_ERROR, _CONIC_ERROR = 1e-15, 1e-9, 1e-8


class Region(ExactRegion):
    """The set Z as a subset of ℝⁿ."""

    @cached_property
    def accuracy(self) -> float:
        """The relative error of σ in floating point."""
        if self._has_exact_short_cut or self._has_own("support_rows") or self.special_case:
            return _ROUNDING
        if not self.is_linear:
            return _CONIC_ERROR
        is_small = self.dimension**2 <= MAX_EXACT_ENTRIES
        return _ROUNDING if is_small and self.form.polyhedron else _SIMPLEX_ERROR

    @property
    def _has_exact_short_cut(self) -> bool:
        return self._has_formula or self._has_own("support") or self._has_own("maximiser")

    @cached_property
    def _closed_form(self) -> ClosedForm | None:
        from armfp._sets.closed_form import closed_form_of

        return closed_form_of(self.description)

    @cached_property
    def cone(self) -> ConeOver | None:
        """The cone over the set, if it has a quick projection."""
        from armfp._sets.symmetry.cone_of import cone_of

        return cone_of(self.template)

    def numeric_optimum(self, direction: Sequence[float]) -> tuple[float, FloatArray | None]:
        """σ and a maximiser, from the whole form alone; (inf, None) if there is no bound."""
        value, point = self._by_solver(self.form, direction)
        return value, None if point is None else point[: self.dimension]

    def _by_solver(
        self, form: ConicForm, direction: Sequence[float]
    ) -> tuple[float, FloatArray | None]:
        from armfp._sets.optimising import maximise

        best = maximise(form, direction)
        if best.value == -math.inf:
            raise empty_set_error(self)
        return best.value, best.point

    def support(self, v: Direction) -> float:
        """σ(v) in floating point."""
        values = self._all_at_once(sparse_matrix([v], self.dimension))
        if values is not None:
            return float(values[0])
        ((_, value),) = self._supports([tuple(v.items())])
        return value

    def maximiser(self, v: Direction) -> dict[int, float]:
        """A ζ that attains a finite σ(v), in floating point. Factors that are left out are 0."""
        import numpy as np

        current_deadline().check()
        if self._closed_form is not None and any(v.values()):
            factors = self._relevant(v)
            gradient = self._closed_form.maximiser(np.array([float(v.get(j, 0)) for j in factors]))
            if gradient is not None:
                return self._completed(factors, gradient.tolist())
        if isinstance(self.special_case, Knapsack):
            factors = self._nonzero(v)
            filling = self.special_case.in_floats.fill([float(v.get(j, 0)) for j in factors])
            return self._completed(factors, list(map(float, filling.point)), float(filling.others))
        try:
            return {factor: float(x) for factor, x in self.exact_maximiser(v).items()}
        except Inexact:
            form, factors = self._smallest_form(v)
            _, point = self._by_solver(form, [float(v.get(factor, 0)) for factor in factors])
            assert point is not None
            return self._from_form(factors, point.tolist())

    def support_rows(self, rows: SparseMatrix) -> FloatArray:
        """σ of each row of a sparse array, in floating point."""
        import numpy as np

        counts = np.diff(rows.indptr)
        if counts.max(initial=0) <= 1 and self.is_symmetric:
            # One solve for each sign serves every arc that has a factor of its own.
            lowest, highest = self._reach
            values = np.zeros(len(counts))
            reach = np.where(rows.data > 0, highest, np.where(rows.data < 0, lowest, 0))
            values[counts == 1] = rows.data * reach
            return values
        at_once = self._all_at_once(rows)
        return self._row_by_row(rows) if at_once is None else at_once

    @cached_property
    def _reach(self) -> tuple[float, float]:
        """The least and the greatest value of one factor of a symmetric set."""
        highest = self.support({0: 1})
        return -highest if self.ignores_signs else -self.support({0: -1}), highest

    def _all_at_once(self, rows: SparseMatrix) -> FloatArray | None:
        from armfp._sets.closed_form import by_packed_batches

        if self._has_own("support_rows") and (values := self._own_rows(rows)) is not None:
            return values
        if self._closed_form is not None:
            return self._closed_form.support_rows(rows, self.ignores_zeros)
        if self.special_case is not None:
            return by_packed_batches(self.special_case.support_rows, rows)
        return None

    def _own_rows(self, rows: SparseMatrix) -> FloatArray | None:
        """σ is homogeneous, so each row is scaled first, which keeps its squares in range."""
        import numpy as np

        counts = np.diff(rows.indptr)
        scales = np.zeros(len(counts))
        scales[counts > 0] = np.maximum.reduceat(abs(rows.data), rows.indptr[:-1][counts > 0])
        rows = rows.copy()
        rows.data = rows.data / np.repeat(np.where(scales > 0, scales, 1), counts)
        rows.eliminate_zeros()
        values = self._blaming("support_rows", lambda: self.uncertainty.support_rows(rows))
        return None if values is None else scales * np.asarray(values).ravel()

    def _row_by_row(self, rows: SparseMatrix) -> FloatArray:
        """Rows that are multiples of one another, or in a symmetric set reorderings, share a σ."""
        import numpy as np

        scales = np.zeros(rows.shape[0])
        rows_of: dict[Entries, list[int]] = defaultdict(list)
        for row in range(rows.shape[0]):
            current_deadline().check()
            part = slice(rows.indptr[row], rows.indptr[row + 1])
            scales[row] = abs(rows.data[part]).max(initial=0)
            if scales[row]:
                entries = (rows.data[part] / scales[row]).tolist()
                pairs = zip(rows.indices[part].tolist(), entries, strict=True)
                rows_of[tuple(enumerate(sorted(entries)) if self.is_symmetric else pairs)].append(
                    row
                )

        values = np.zeros(rows.shape[0])
        patience = Deadline(_SECONDS_BEFORE_ADVICE)
        for done, (direction, value) in enumerate(self._supports(list(rows_of))):
            values[rows_of[direction]] = value
            if patience.has_passed:
                patience = Deadline()
                warnings.warn(
                    f"{self.label} is worked out arc by arc ({done:,} of {len(rows_of):,} so far). "
                    "A plugin can speed this up with `closed_form` or `support_rows`.",
                    stacklevel=2,
                )
        return scales * values

    def _supports(self, directions: list[Entries]) -> Iterator[tuple[Entries, float]]:
        """Each direction with its σ. Those that need a solver go to it several at a time."""
        waiting: dict[ConicForm, list[tuple[Entries, list[float]]]] = defaultdict(list)
        for direction in directions:
            v = dict(direction)
            try:
                yield direction, float(self.exact_support(v))
            except Inexact:
                form, factors = self._smallest_form(v)
                waiting[form].append((direction, [float(v.get(j, 0)) for j in factors]))
        for form, pairs in waiting.items():
            step = max(_VARIABLES_IN_A_BATCH // form.width, 1)
            for start in range(0, len(pairs), step):
                batch, vectors = zip(*pairs[start : start + step], strict=True)
                yield from zip(batch, self._in_one_solve(form, vectors), strict=True)

    def _in_one_solve(self, form: ConicForm, vectors: Sequence[list[float]]) -> list[float]:
        import numpy as np

        from armfp._sets.optimising import maximise_each

        objectives = np.zeros((len(vectors), form.width))
        objectives[:, : len(vectors[0])] = vectors
        if len(vectors) > 1:
            with suppress(SolverError):
                if (values := maximise_each(form, objectives)) is not None:
                    return values.tolist()
        return [self._by_solver(form, vector)[0] for vector in vectors]

    # Tangents

    @cached_property
    def _has_own_tangents(self) -> bool:
        import numpy as np

        if not (self._has_own("tangent") and self.is_interchangeable):
            return False
        one = np.ones(1)
        return self._blaming("tangent", lambda: self.uncertainty.tangent(one, one > 0)) is not None

    @cached_property
    def _derived_tangents(self) -> Ball | Knapsack | LagrangianTangents | None:
        from armfp._sets.symmetry.tangents import LagrangianTangents

        template = self.template
        if template is None or math.inf in map(abs, self._reach):
            return None
        special = ball_of(template) or knapsack_of(template)
        return special or LagrangianTangents(template, *self._reach)

    @property
    def has_tangents(self) -> bool:
        return self._has_own_tangents or self._derived_tangents is not None

    def tangent(
        self, entries: FloatArray, chosen: BoolArray, factors: IndexArray
    ) -> tuple[float, FloatArray]:
        """A linear bound on σ of any selection of entries that belong to different factors.

        σ(entries * mask) ≤ constant + sum(weights[mask]) for every such mask, with equality for
        `chosen`. The constant and the weights are nonnegative if the set `allows_zeroing`.
        `factors` gives the factor of each entry, since the two arcs of an edge may share one.
        """
        import numpy as np

        current_deadline().check()
        with np.errstate(over="ignore"):
            if self._has_own_tangents:
                own = self.uncertainty.tangent
                answer = self._blaming("tangent", lambda: own(abs(entries), chosen))
                assert answer is not None
                return answer
            method = self._derived_tangents
            if isinstance(method, Ball | Knapsack):
                return method.tangent(entries, chosen)
            assert method is not None
            return method.tangent(entries, chosen, factors)
