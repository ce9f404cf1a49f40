"""The armfp plugin for the set `box`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_box._set import Box

    return [Box]
