"""The armfp plugin for the set `ball-box`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_ball_box._set import BallBox

    return [BallBox]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_ball_box._proof import steps

    return steps(uncertainty, v)
