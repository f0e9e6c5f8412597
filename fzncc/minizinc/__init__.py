"""Working with an installed MiniZinc: as its solver, and as its caller."""
