"""Decides whether a variable can take a lower value in any solution, with no harm to a constraint or the objective.

No definitions are selected yet, so each function's result, and one variable of each equation, goes along with it.
"""

from collections.abc import Collection, Mapping

from fzncc.ir.domain import INT_MAX, Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.passes.routes.tabulate import Uses

DEEPEST = 24


class Falling:
    def __init__(
        self,
        module: Module,
        uses: Uses,
        ignored: Collection[Statement],
        pinned: Collection[Var],
        followers: Mapping[Statement, Var],
    ) -> None:
        """The `pinned` cannot go along with anything."""
        self.module, self.uses, self.ignored = module, uses, ignored
        self.pinned, self.followers = pinned, followers
        self._verdicts: dict[tuple[Statement, int], bool] = {}
        self._slopes: dict[Statement, dict[Var, int]] = {}

    def may_fall(self, var: Var) -> bool:
        return not var.domain.has_holes and self._may_move(var, -1, None, 0)

    def _may_move(self, var: Var, direction: int, cause: Statement | None, depth: int) -> bool:
        if var is self.module.objective and direction != (1 if self.module.goal is Goal.MAXIMIZE else -1):
            return False
        readers = (s for s in self.uses.get(var, ()) if s is not cause and s not in self.ignored)
        return depth < DEEPEST and all(
            self._bears(s, var, direction, depth) for s in readers if s.role is not Role.STRUCTURE
        )

    def _bears(self, statement: Statement, var: Var, direction: int, depth: int) -> bool:
        if statement not in self._slopes:
            self._slopes[statement] = self._slopes_of(statement)
        effect = direction * self._slopes[statement].get(var, 0)
        if effect and (statement, effect) not in self._verdicts:
            self._verdicts[statement, effect] = False  # for a cycle
            self._verdicts[statement, effect] = self._absorbs(statement, effect, depth)
        return bool(effect) and self._verdicts[statement, effect]

    def _as_function(self, statement: Statement) -> Statement | None:
        if statement.op is not EQ or not statement.must_hold:
            return statement if len(statement.results) == 1 else None
        options = [var for var in statement.op.definable(statement) if var not in self.pinned]
        named = [self.followers.get(statement), statement.hint, self.module.objective]
        follower = next((var for var in named if var in options), None) or max(
            options, key=lambda var: var.domain.size, default=None
        )
        return statement.op.solved_for(statement, follower)[0] if isinstance(follower, Var) else None

    def _slopes_of(self, statement: Statement) -> dict[Var, int]:
        function = self._as_function(statement)
        slopes: dict[Var, int] = {}
        if function and function.results[0] not in function.inputs:
            for var, slope in zip(function.inputs, function.op.slopes(function.args) or (), strict=False):
                slopes[var] = slope if slopes.get(var, slope) == slope else 0
        return slopes

    def _absorbs(self, statement: Statement, effect: int, depth: int) -> bool:
        """Can the result move in this direction?"""
        function = self._as_function(statement)
        assert function is not None
        result = function.results[0]
        if not isinstance(result, Var):
            return function.op.is_predicate and result == (effect > 0)
        domain = result.domain
        ahead = Domain.between(domain.low, INT_MAX) if effect > 0 else Domain.between(-INT_MAX, domain.high)
        reached = function.op.image(function.args)[0] & ahead
        return result not in self.pinned and reached <= domain and self._may_move(result, effect, statement, depth + 1)
