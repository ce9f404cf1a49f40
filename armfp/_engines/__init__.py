"""Solvers that know nothing of uncertainty: max flow, linear and conic programs."""
