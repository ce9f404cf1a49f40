"""Derivations, certificates and the checker of claims."""
