"""The counterpart of the ball cut down by the box. It has no closed form, so no certificate."""

from collections.abc import Sequence

from sympy import Add, Symbol

from armfp.plugin import SecondOrderCone, Step, auxiliary
from armfp_ball_box._set import BallBox


def steps(ball_box: BallBox, v: Sequence[Symbol]) -> list[Step]:
    sizes, w, length = auxiliary("u", len(v)), auxiliary("w", len(v)), Symbol("t", real=True)
    parts = zip(sizes, v, w, strict=True)
    box = [u >= side * (entry - share) for u, entry, share in parts for side in (1, -1)]
    return [
        Step(
            Add(*sizes) + ball_box.radius * length,
            [*box, SecondOrderCone(w, length)],
            reason="Split v into a part w for the ball and the rest for the box. Every split "
            "bounds the maximum by ‖v − w‖₁ + r‖w‖₂, and by duality the best split reaches it.",
            condition="the ball has a point strictly inside the box, as its centre is.",
        )
    ]
