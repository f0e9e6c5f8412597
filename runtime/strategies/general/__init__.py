"""The local search that suits any program: tabu search and simulated annealing, both with constraint weighting."""
