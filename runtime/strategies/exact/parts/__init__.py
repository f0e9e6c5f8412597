"""Exact repair for large models: cut a *part* out of the program, and solve it as a small problem of its own.

A part is some decisions, all that is computed from them, and the constraints that read any of that. Everything else
becomes a constant. So a part costs what it holds, however large the model is.
"""
