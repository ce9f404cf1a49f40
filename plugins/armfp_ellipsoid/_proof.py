"""Why σ(v) = ‖v‖₂ for the unit ball, and its counterpart."""

from collections.abc import Sequence

from sympy import Symbol, sqrt

from armfp.plugin import Certificate, Step, dot
from armfp_ellipsoid._set import Ellipsoid


def certificate(p: Sequence[Symbol], zeta: Sequence[Symbol]) -> Certificate:
    """With r = ‖p‖₂, p·ζ + r = (r/2)(1 − ‖ζ‖²) + ‖p + rζ‖² / (2r)."""
    r = sqrt(dot(p, p))
    return Certificate(
        value=-r,
        witness=[-entry / r for entry in p],
        multipliers=[r / 2],
        squares=[(1 / (2 * r), entry + r * z) for entry, z in zip(p, zeta, strict=True)],
    )


def steps(ellipsoid: Ellipsoid, v: Sequence[Symbol]) -> list[Step]:
    reason = "The best ζ is the unit vector along v: this is the Cauchy–Schwarz inequality."
    return [Step(ellipsoid.support(v), reason=reason)]
