"""Weighted tabu search and simulated annealing, which work on any model."""
