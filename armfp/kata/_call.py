"""One call of a student's function, and the failures that explain what is wrong with it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NoReturn

_TOLERANCE = 1e-6
_LONGEST_VALUE = 700
_DEEPEST_VALUE = 6
_COLLECTIONS = (list, tuple, set, frozenset)


class Feedback(AssertionError):
    """A task failed. The message is all that the student is shown."""


class NotStarted(Feedback):
    """The function still raises NotImplementedError."""


class Call:
    """What a student's function returned, with ways to check it.

    Attributes:
        value: the result, as it was returned.
    """

    def __init__(self, label: str, value: Any, printed: str = "") -> None:
        self.value = value
        self._label = label
        self._printed = printed
        self._whole = value
        self._subject = ""

    def expect(self, expected: object, *mistakes: tuple[object, str]) -> None:
        """Fail unless the result is close to `expected`.

        Each mistake is a wrong value and its diagnosis. The first that matches is shown.
        """
        if not close(self.value, expected):
            diagnoses = (why for wrong, why in mistakes if close(self.value, wrong))
            wanted = show(expected)
            if isinstance(expected, set) and isinstance(self.value, list):
                wanted = show(list(expected)) + ", in any order" * (len(expected) > 1)
            self._fail(wanted, next(diagnoses, ""))

    def require(self, holds: object, expected: str, why: str | None = None) -> None:
        """Fail unless `holds`. `expected` says in words what was wanted; `why` diagnoses."""
        if not holds:
            self._fail(expected, why or "")

    def number(self) -> float:
        """The result as a finite float."""
        return self._floats([self.value], "a number")[0]

    def vector(self, length: int | None = None) -> list[float]:
        """The result as a list of finite floats, of that length if one is given."""
        wanted = "a list of numbers" if length is None else f"a list of {_count(length, 'number')}"
        entries = _members(self.value)
        if entries is None or length not in (None, len(entries)):
            self._fail(wanted)
        return self._floats(entries, wanted)

    def matrix(self, rows: int, columns: int) -> list[list[float]]:
        """The result as a list of rows of finite floats."""
        wanted = f"a list of {_count(rows, 'row')}, each a list of {_count(columns, 'number')}"
        table = [_members(row) or [] for row in _members(self.value) or []]
        widths = [len(row) for row in table]
        if widths != [columns] * rows:
            swapped = widths == [rows] * columns
            self._fail(wanted, "Rows and columns have changed places." if swapped else "")
        return [self._floats(row, wanted) for row in table]

    def parts(self, *names: str) -> tuple[Call, ...]:
        """One `Call` for each member of the tuple that was returned."""
        members = _members(self.value)
        if members is None or len(members) != len(names):
            self._fail(f"a tuple ({', '.join(names)})")
        parts = tuple(Call(self._label, member, self._printed) for member in members)
        for name, part in zip(names, parts, strict=True):
            part._whole, part._subject = self._whole, f"{name}: "
        return parts

    def _floats(self, entries: list[Any], wanted: str) -> list[float]:
        numbers = [_real(entry) for entry in entries]
        finite = [x for x in numbers if x is not None and math.isfinite(x)]
        if len(finite) < len(numbers):
            self._fail(wanted)
        return finite

    def _fail(self, expected: str, why: str = "") -> NoReturn:
        if self._whole is None and not why:
            why = "A function that ends without `return` gives None."
        result = f"  gave      {show(self._whole)}\n  expected  {self._subject}{expected}"
        raise Feedback(message(self._label, result, why, printed=self._printed))


def message(*paragraphs: str, printed: str = "") -> str:
    """A failure's text, followed by what the student's code printed."""
    output = ["It printed:", *(f"  {line}" for line in printed.splitlines())] if printed else []
    return "\n".join(filter(None, [*paragraphs, *output]))


def close(value: object, expected: object) -> bool:
    """Whether two results agree, to a relative or absolute 1e-6.

    Numbers of any type are compared by value, and lists, tuples and arrays entry by entry.
    Where a set is expected, any collection of the same members will do.
    """
    if isinstance(expected, Mapping):
        return (
            isinstance(value, Mapping)
            and value.keys() == expected.keys()
            and all(close(value[key], expected[key]) for key in expected)
        )
    if isinstance(expected, set | frozenset):
        members = list(value) if isinstance(value, _COLLECTIONS) else _members(value)
        return (
            members is not None
            and len(members) == len(expected)
            and all(any(close(member, wanted) for member in members) for wanted in expected)
        )
    if (wanted := _members(expected)) is not None:
        members = _members(value)
        return (
            members is not None and len(members) == len(wanted) and all(map(close, members, wanted))
        )
    x, y = _real(value), _real(expected)
    if x is not None and y is not None:
        return math.isclose(x, y, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    return type(value) is type(expected) and bool(value == expected)


def show(value: object) -> str:
    """A value much as it is written in Python, cut short if it is long."""
    text = _written(value, _DEEPEST_VALUE)
    return text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]} ..."


def _written(value: Any, depth: int) -> str:
    if type(value) in _COLLECTIONS and value:
        entries, room = [], _LONGEST_VALUE
        for entry in value:
            entries.append(_written(entry, depth - 1) if depth else "...")
            if (room := room - len(entries[-1])) < 0:
                break
        if isinstance(value, tuple):
            return f"({', '.join(entries)}{',' * (len(entries) == 1)})"
        return ("[{}]" if isinstance(value, list) else "{{{}}}").format(", ".join(entries))
    if isinstance(value, float):
        return f"{value + 0.0:.10g}"
    if isinstance(value, Fraction) and value.denominator == 1:
        return _written(value.numerator, depth)
    if callable(value) and hasattr(value, "__name__"):
        return str(value.__name__)
    try:
        return " ".join(repr(value).split())
    except Exception:
        return f"<a {type(value).__name__} that cannot be shown>"


def _members(value: Any) -> list[Any] | None:
    """The entries of a list, a tuple, a numpy array or a sympy matrix."""
    if getattr(value, "is_Matrix", False) and 1 in value.shape:
        return list(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    return list(value) if isinstance(value, list | tuple | range) else None


def _real(value: Any) -> float | None:
    if isinstance(value, str | bytes) or _members(value) is not None:
        return None
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
