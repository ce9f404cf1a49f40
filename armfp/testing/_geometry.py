"""Checks of the constraints themselves."""

from armfp.testing._case import Case, close
from armfp.testing._outcomes import Absent, Failed, Note, guarded, shown


def constraints(case: Case) -> str:
    with guarded("constraints"):
        form = case.region.form
    if not form.blocks:
        raise Failed("constraints gave no constraint. Return a list of them.")
    if not any(zeta in terms for _, terms in form.rows for zeta in form.zeta):
        raise Failed(
            "no constraint mentions ζ. Write them in the symbols that the method is given, and "
            "write an equation as sympy.Eq(a, b), since a == b is simply False."
        )
    return "each is linear, a second-order cone or semidefinite"


def nonempty(case: Case) -> str:
    if case.is_empty:
        raise Failed(
            "the set is empty: no ζ meets all its constraints. Check their signs; write an "
            "equation as sympy.Eq(a, b), not a == b; and refuse such parameters in validate."
        )
    return "some ζ meets all the constraints"


def bounded(case: Case) -> str:
    for axis in case.axes:
        if not case.best(axis).finite:
            raise Note(
                f"the set is unbounded: σ({shown(axis)}) is infinite. That is allowed, but an arc "
                "whose capacity can fall without limit makes α_max zero."
            )
    return "σ is finite in every direction"


def interchangeable(case: Case) -> str:
    """σ(v) must depend only on the sizes of the nonzero entries of v."""
    if not case.uncertainty.interchangeable:
        raise Absent("not claimed")
    for v in case.directions:
        sizes = sorted((abs(entry) for entry in v if entry != 0), key=float, reverse=True)
        if not sizes:
            continue
        here, there = case.best(v).value, case.slice(len(sizes)).best(sizes).value
        if not close(here, there):
            raise Failed(
                f"the constraints give σ({shown(v)}) = {shown(here)}, but σ({shown(sizes)}) = "
                f"{shown(there)}.\nRemove `interchangeable = True`: it promises that signs, order "
                "and zero entries do not matter."
            )
    return "signs, order and zero entries do not matter"
