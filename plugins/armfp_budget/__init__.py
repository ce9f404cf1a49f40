"""The armfp plugin for the set `budget`."""

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_budget._set import Budget

    return [Budget]
