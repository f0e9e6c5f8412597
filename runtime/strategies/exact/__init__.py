"""Exact search by propagation and clause learning over the bounds of integers."""
