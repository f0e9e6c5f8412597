"""Lowers IR to a `Program`, and lists it."""
