"""Sparse polynomials over the rationals, and quotients of them. The arithmetic is sympy's."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, TypeAlias

from sympy import QQ
from sympy.polys.rings import PolyRing

Polynomial: TypeAlias = Any


@cache
def ring_of(count: int) -> PolyRing:
    """The polynomials in `count` generators."""
    return PolyRing([f"g{index}" for index in range(count)], QQ)


@dataclass(frozen=True)
class Quotient:
    """top / bottom. Whoever divides must first make sure that the divisor is not zero."""

    top: Polynomial
    bottom: Polynomial

    @classmethod
    def of(cls, top: Polynomial) -> Quotient:
        return cls(top, top.ring.one)

    def __add__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return Quotient(self.top + other.top, self.bottom)
        _, mine, theirs = self.bottom.cofactors(other.bottom)
        return Quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __neg__(self) -> Quotient:
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: Quotient) -> Quotient:
        if self.bottom == other.bottom:
            return Quotient(self.top - other.top, self.bottom)
        return self + -other

    def __mul__(self, other: Quotient) -> Quotient:
        whole = other.bottom.is_one
        return Quotient(self.top * other.top, self.bottom if whole else self.bottom * other.bottom)

    def __truediv__(self, other: Quotient) -> Quotient:
        top, bottom = self.top * other.bottom, self.bottom * other.top
        return Quotient(top.quo_ground(bottom.LC), bottom.monic())

    def __pow__(self, exponent: int) -> Quotient:
        if exponent == 0:
            return Quotient.of(self.top.ring.one)
        return Quotient(self.top**exponent, self.bottom**exponent)


def generators(polynomial: Polynomial) -> list[int]:
    """The indices of the generators that occur."""
    return [index for index, powers in enumerate(zip(*polynomial, strict=True)) if any(powers)]


def degree(polynomial: Polynomial) -> int:
    return max(map(sum, polynomial), default=0)


def linear_form(polynomial: Polynomial, count: int) -> list[Any] | None:
    """The coefficients of the first `count` generators and the constant, if there are no more."""
    form = [QQ.zero] * (count + 1)
    for powers, coefficient in polynomial.items():
        total = sum(powers)
        if total > 1 or (total and powers.index(1) >= count):
            return None
        form[powers.index(1) if total else count] = coefficient
    return form


@lru_cache(maxsize=4096)
def factors(polynomial: Polynomial) -> tuple[tuple[Polynomial, int], ...]:
    """Monic irreducible factors, with their powers. The leading coefficient makes up the rest."""
    ring = polynomial.ring
    common = tuple(map(min, zip(*polynomial, strict=True)))
    found = [(ring.gens[index], power) for index, power in enumerate(common) if power]
    rest = polynomial.quo_term((common, QQ.one))
    if degree(rest) == 1 or len(squares(rest.monic()) or ()) > 1:
        found.append((rest.monic(), 1))
    elif degree(rest) > 1:
        few = ring.clone(symbols=tuple(ring.symbols[index] for index in generators(rest)))
        found += [(f.set_ring(ring).monic(), k) for f, k in rest.set_ring(few).factor_list()[1]]
    return tuple(found)


def squares(polynomial: Polynomial) -> list[Polynomial] | None:
    """Linear polynomials whose squares, with positive weights, add up to a given quadratic.

    They are found by completing the square. None means that there are none.
    """
    if degree(polynomial) != 2:
        return None
    found = []
    while not polynomial.is_ground:
        x = polynomial.ring.gens[generators(polynomial)[0]]
        weight = polynomial.coeff(x**2)
        if weight <= 0:
            return None
        found.append(polynomial.diff(x))
        polynomial = polynomial - (found[-1] ** 2).quo_ground(4 * weight)
    if polynomial.LC < 0:
        return None
    return [*found, polynomial] if polynomial else found
