"""The armfp plugin for the set `budget`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_budget._set import Budget

    return [Budget]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_budget._proof import steps
    from armfp_budget._set import Budget

    return steps(uncertainty, v) if type(uncertainty) is Budget else None


@armfp.hookimpl
def armfp_certify_support(uncertainty: Any, p: Any) -> Any:
    from armfp_budget._proof import certificate
    from armfp_budget._set import Budget

    return certificate(uncertainty, p) if type(uncertainty) is Budget else None
