"""All that a plugin needs to describe a set. The hooks are in `armfp.hookspecs`."""

from armfp._sets.base import UncertaintySet
from armfp._sets.constraints import Constraint, SecondOrderCone, Semidefinite, auxiliary, dot
from armfp._sets.parameter import Parameter

__all__ = [
    "Constraint",
    "Parameter",
    "SecondOrderCone",
    "Semidefinite",
    "UncertaintySet",
    "auxiliary",
    "dot",
]
