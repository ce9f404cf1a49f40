"""Recognising, from how a set is written, that the cone over it has a quick projection."""

from __future__ import annotations

from dataclasses import replace

from armfp._sets.symmetry.ball import ball_of
from armfp._sets.symmetry.cone_over import (
    ConeOver,
    ConeOverBall,
    ConeOverBallBox,
    ConeOverBudget,
)
from armfp._sets.symmetry.knapsack import Knapsack, knapsack_of
from armfp._sets.symmetry.template import Template


def cone_of(template: Template | None) -> ConeOver | None:
    """The cone over a ball, a box, both at once, or a budget set. The last may be one-sided."""
    if template is None:
        return None
    if ball := ball_of(template):
        return ConeOverBall(float(ball.radius)) if ball.radius != 0 else None
    if knapsack := knapsack_of(template):
        return _cone_over_knapsack(knapsack.in_floats)
    return _cone_over_ball_box(template)


def _cone_over_ball_box(template: Template) -> ConeOver | None:
    """The linear constraints on each factor must make a box, and the others a ball."""
    linear = tuple(each for each in template.for_each if each.cone.is_linear)
    curved = tuple(each for each in template.for_each if not each.cone.is_linear)
    ball = ball_of(replace(template, for_each=curved))
    if ball is None or ball.radius == 0 or any(each.columns != [0] for each in linear):
        return None
    box = cone_of(Template(template.dimension, 1, 0, linear, coupling=()))
    if not isinstance(box, ConeOverBudget) or box.is_one_sided:
        return None
    reach = abs(box.scale)
    return ConeOverBallBox(reach, float(ball.radius) / reach)


def _cone_over_knapsack(knapsack: Knapsack) -> ConeOver | None:
    """A budget set is a knapsack whose cost is in proportion to |ζ|. A box has no cost."""
    (low, _), (high, _) = knapsack.corners[0], knapsack.corners[-1]
    reach, cost = map(float, max(knapsack.corners, key=lambda corner: abs(float(corner[0]))))
    is_one_sided = low == 0 or high == 0
    if reach == 0 or not (is_one_sided or low == -high) or cost < 0 or knapsack.least > 0:
        return None
    ends_and_origin = {(low, cost * abs(low / reach)), (0, 0), (high, cost * abs(high / reach))}
    if {*knapsack.corners, (0, 0)} != ends_and_origin:
        return None
    if cost > 0 and (0, 0) not in knapsack.corners:
        return None
    gamma = float(knapsack.most) / cost if cost else knapsack.dimension
    return ConeOverBudget(reach, gamma, is_one_sided) if gamma > 0 else None
