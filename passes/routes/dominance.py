"""Decides whether a variable can be lowered in any solution, with no harm to a constraint or the objective.

That is a dominance argument: if it holds for an arrival time, the earliest arrival is as good as any other. With
`departure = arrival + 5` and `departure <= 100`, a lower arrival lowers the departure, which only helps. With
`arrival >= other + 5` it may not be lowered. No definitions are selected yet, so the change is followed through each
function to its result, and through each equation to one of its variables.
"""

from collections.abc import Collection, Mapping

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var

MOST_STEPS = (
    24  # statements that a change is followed through, which bounds the recursion; beyond that it counts as harm
)
DOWN, UP = -1, 1


class Dominance:
    def __init__(
        self,
        module: Module,
        ignored: Collection[Statement],
        pinned: Collection[Var],
        solved_for: Mapping[Statement, Var],
    ) -> None:
        """The `pinned` variables cannot change. `solved_for` names, for some equations, the variable that follows."""
        self.module, self.ignored, self.pinned, self.solved_for = module, ignored, pinned, solved_for
        self._verdicts: dict[tuple[Statement, int], bool] = {}
        self._slopes: dict[Statement, dict[Var, int]] = {}

    def may_lower(self, var: Var) -> bool:
        return not var.domain.has_holes and self._may_move(var, DOWN, None, 0)

    def _may_move(self, var: Var, direction: int, cause: Statement | None, steps: int) -> bool:
        better = UP if self.module.goal is Goal.MAXIMIZE else DOWN
        if steps >= MOST_STEPS or (var is self.module.objective and direction != better):
            return False
        for statement in self.module.uses(var):
            if statement is cause or statement in self.ignored or statement.role is Role.STRUCTURE:
                continue
            if not self._tolerates(statement, var, direction, steps):
                return False
        return True

    def _tolerates(self, statement: Statement, var: Var, direction: int, steps: int) -> bool:
        if statement not in self._slopes:
            self._slopes[statement] = self._slopes_of(statement)
        effect = direction * self._slopes[statement].get(var, 0)
        if not effect:  # the result may move either way
            return False
        if (statement, effect) not in self._verdicts:
            self._verdicts[statement, effect] = False  # in case a cycle leads back here
            self._verdicts[statement, effect] = self._result_may_move(statement, effect, steps)
        return self._verdicts[statement, effect]

    def _as_function(self, statement: Statement) -> Statement | None:
        """The statement with one result. An equation is solved for its likeliest dependent variable."""
        if statement.op is not EQ or not statement.must_hold:
            return statement if len(statement.results) == 1 else None
        options = [var for var in statement.op.definable(statement) if var not in self.pinned]
        if not options:
            return None
        preferred = [self.solved_for.get(statement), statement.hint, self.module.objective]
        widest = max(options, key=lambda var: var.domain.size)
        dependent = next((var for var in preferred if isinstance(var, Var) and var in options), widest)
        return statement.op.solved_for(statement, dependent)[0]

    def _slopes_of(self, statement: Statement) -> dict[Var, int]:
        function = self._as_function(statement)
        slopes: dict[Var, int] = {}
        if function and function.results[0] not in function.inputs:
            for var, slope in zip(function.inputs, function.op.slopes(function.args) or (), strict=False):
                slopes[var] = slope if slopes.get(var, slope) == slope else 0
        return slopes

    def _result_may_move(self, statement: Statement, direction: int, steps: int) -> bool:
        function = self._as_function(statement)
        assert function is not None
        result = function.results[0]
        if not isinstance(result, Var):  # a constraint that must hold may only become truer
            return function.op.is_predicate and result == (direction == UP)
        domain = result.domain
        ahead = Domain.between(domain.low, INT_MAX) if direction == UP else Domain.between(-INT_MAX, domain.high)
        stays_in_domain = (function.op.image(function.args)[0] & ahead) <= domain
        return result not in self.pinned and stays_in_domain and self._may_move(result, direction, statement, steps + 1)
