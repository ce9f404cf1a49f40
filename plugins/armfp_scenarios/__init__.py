"""The armfp plugin for the set `scenarios`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_scenarios._set import Scenarios

    return [Scenarios]
