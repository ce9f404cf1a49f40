"""All that a plugin needs to describe a set. The hooks are in `armfp.hookspecs`."""

from armfp._sets.base import UncertaintySet
from armfp._sets.constraints import Constraint, SecondOrderCone, Semidefinite, auxiliary, dot
from armfp._sets.parameter import Parameter
from armfp._symbolic.certificate import Certificate, Step

__all__ = [
    "Certificate",
    "Constraint",
    "Parameter",
    "SecondOrderCone",
    "Semidefinite",
    "Step",
    "UncertaintySet",
    "auxiliary",
    "dot",
]
