"""Uncertainty sets: how a plugin describes one, and what the core derives from that."""
