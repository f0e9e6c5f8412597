"""Tabu search for the least makespan on machines: job shops, open shops, flexible shops, setup times.

`graph` holds the machines' sequences, `neighbourhood` chooses the next move, and `search` runs and restarts the search.
"""
