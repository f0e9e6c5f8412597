"""Linear and mixed-integer programming with HiGHS, beside the local search. `docs/floats.md` has the methods.

It runs in a worker, on the model as it was before the passes shaped it for the local search.
"""
