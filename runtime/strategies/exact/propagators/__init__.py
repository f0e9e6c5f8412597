"""Constraints that clauses and linear rows would state too weakly, or at too great a size."""
