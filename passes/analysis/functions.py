"""Which variables are functions of only one or two of some chosen ones, however many statements compute them."""

from collections.abc import Iterable

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var

MOST_STEPS = 12  # statements between a root and a function of it; models need four or five

Roots = tuple[Var, ...]


class Functions:
    """`distance[place[a], place[b]] + 1` is a function of the roots `a` and `b`. `Tabulation` gives its values."""

    def __init__(self, module: Module, roots: Iterable[Var], most_roots: int) -> None:
        self.roots_of: dict[Var, Roots] = {root: (root,) for root in roots}  # in the order in which they were given
        self.definitions: dict[Var, Statement] = {}  # each after those that it reads
        self._ranks = {root: rank for rank, root in enumerate(self.roots_of)}
        self._most_roots = most_roots
        self._unknown_inputs: dict[Statement, int] = {}
        frontier = list(self.roots_of)
        for _ in range(MOST_STEPS):
            found = [self._note_known(var, statement) for var in frontier for statement in module.uses(var)]
            frontier = [var for var in found if var is not None]

    def _note_known(self, var: Var, statement: Statement) -> Var | None:
        """Returns the variable that the statement computes from few roots, if it lacked only the input `var`."""
        if len(statement.results) != 1 or statement.results[0] is var or statement.role is Role.STRUCTURE:
            return None
        is_equation = statement.op is EQ and statement.must_hold
        if not is_equation and not statement.outputs:
            return None
        if statement not in self._unknown_inputs:
            self._unknown_inputs[statement] = len(set(statement.inputs)) - is_equation
        self._unknown_inputs[statement] -= 1
        if self._unknown_inputs[statement]:
            return None
        unknown = [each for each in statement.op.definable(statement) if each not in self.roots_of]
        if not unknown:
            return None
        computed = unknown[0]
        roots = {root for each in statement.inputs if each is not computed for root in self.roots_of[each]}
        if len(roots) > self._most_roots:
            return None
        self.roots_of[computed] = tuple(sorted(roots, key=self._ranks.__getitem__))
        self.definitions[computed] = statement.op.solved_for(statement, computed)[0]
        return computed
