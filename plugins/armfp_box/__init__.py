"""The armfp plugin for the set `box`."""

from typing import Any

import armfp


@armfp.hookimpl
def armfp_uncertainty_sets() -> list[type]:
    from armfp_box._set import Box

    return [Box]


@armfp.hookimpl
def armfp_derive_counterpart(uncertainty: Any, v: Any) -> Any:
    from armfp_box._proof import steps
    from armfp_box._set import Box

    return steps(uncertainty, v) if type(uncertainty) is Box else None


@armfp.hookimpl
def armfp_certify_support(uncertainty: Any, p: Any) -> Any:
    from armfp_box._proof import certificate
    from armfp_box._set import Box

    return certificate(p) if type(uncertainty) is Box else None
