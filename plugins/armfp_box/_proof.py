"""Why σ(v) = ‖v‖₁ for the box, and its counterpart."""

from collections.abc import Sequence

from sympy import Add, Piecewise, Symbol

from armfp.plugin import Certificate, Step, auxiliary
from armfp_box._set import Box


def certificate(p: Sequence[Symbol]) -> Certificate:
    """pζ + |p| = (|p| − p)/2 · (1 − ζ) + (|p| + p)/2 · (1 + ζ), for each factor."""
    return Certificate(
        value=-Add(*map(abs, p)),
        witness=[Piecewise((-1, entry >= 0), (1, True)) for entry in p],
        multipliers=[(abs(entry) + side * entry) / 2 for entry in p for side in (-1, 1)],
    )


def steps(box: Box, v: Sequence[Symbol]) -> list[Step]:
    sizes = auxiliary("u", len(v))
    return [
        Step(box.support(v), reason="Each factor goes to the end that matches the sign of its vᵢ."),
        Step(
            Add(*sizes),
            [u >= side * entry for u, entry in zip(sizes, v, strict=True) for side in (1, -1)],
            reason="|vᵢ| is the least uᵢ that is at least both vᵢ and −vᵢ, which is linear.",
        ),
    ]
