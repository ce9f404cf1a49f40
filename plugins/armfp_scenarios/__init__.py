"""The armfp plugin for the set `scenarios`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_scenarios._set import Scenarios

    return [Scenarios]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_scenarios._proof import steps

    return steps(uncertainty, v)


@armfp.hookimpl
def armfp_certify_support(uncertainty: Any, p: Any) -> Any:
    from armfp_scenarios._proof import certificate

    return certificate(uncertainty, p)
