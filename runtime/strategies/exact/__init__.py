"""The `repair` strategy: a constraint solver, used for complete search and for large neighbourhood search.

`problem` is its input, and `repair` its entry. The folders, from the bottom up:

- `lcg/`: the solver, by lazy clause generation.
- `propagators/`: the constraints that it knows besides clauses and linear inequalities.
- `building/` and `encodings/`: from the problem to the solver's constraints.
- `lns/`: large neighbourhood search.
"""
