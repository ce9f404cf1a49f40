"""The armfp plugin for the set `ball-box`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_ball_box._set import BallBox

    return [BallBox]
