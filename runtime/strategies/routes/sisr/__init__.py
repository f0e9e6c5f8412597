"""Slack induction by string removals (SISR), the ruin-and-recreate search of Christiaens and Vanden Berghe.

`search` is the annealing loop. In each iteration `ruin` takes customers out of the `fleet`, and `recreate` puts them
back one by one, at the places that `insertion` finds. The tuning constants are in `parameters.pxd`.
"""
