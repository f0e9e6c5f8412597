"""Simulated annealing for schedules with any objective, modes and side constraints.

`changes` makes a neighbouring schedule, and `search` has the engine price it. The tuning constants are in
`parameters.pxd`.
"""
