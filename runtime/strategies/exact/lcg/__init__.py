"""A constraint solver by lazy clause generation (LCG): propagation that explains itself, and clause learning.

Three words are used throughout, and `literals.pxd` shows how they are packed:

- A *view* is a variable or its negation. An upper bound of `x` is kept as a lower bound of the view `-x`.
- A *literal* says that a view is at least some value. `x <= 7` is the literal `-x >= -7`.
- An *event* is one rise of a view's lower bound, with its reason: literals that held before and imply it.

Each loop adds an estimate of its time to `store.work`, in units of about 10 ns.
"""
