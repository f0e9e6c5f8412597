"""Propagates a move through the invariants, and undoes it."""
