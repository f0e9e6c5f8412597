"""Runs a `Program`: the engine, invariants, neighbourhoods and search strategies."""
