"""An optimising compiler from FlatZinc to constraint-based local search."""
