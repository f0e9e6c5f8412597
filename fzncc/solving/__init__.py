"""Solving a compiled problem: what the user asked for, and the coordinator that runs the workers to do it."""
