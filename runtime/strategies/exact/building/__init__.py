"""Turns an `ExactProblem` into the variables and constraints of the solver."""
