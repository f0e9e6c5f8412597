"""The tabu search of Björdal's thesis, for comparison."""
