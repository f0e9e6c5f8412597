"""Searches one side of each `inverse` as a permutation, and defines the other side from it."""

from fzncc.ir.domain import EMPTY
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT
from fzncc.ir.ops.permutations import INVERSE, INVERT, Tour
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Terms, Var
from fzncc.passes.analysis.graph import PERMUTING, computed, constraints


def run(module: Module) -> None:
    inverses = [s for s in module.with_op(INVERSE) if _can_orient(s)]
    if not inverses:
        return
    sides = _Sides(module)
    for inverse in inverses:
        sides.orient(inverse)
    module.statements = [part for s in module.statements for part in sides.replacements.get(s, (s,))]


def _can_orient(inverse: Statement) -> bool:
    """Not an involution, whose two sides are the same variables."""
    return inverse.role is Role.SOFT and inverse.must_hold and len(set(inverse.inputs)) == len(inverse.inputs) > 0


def _permuted(statement: Statement) -> Terms:
    terms: Terms = statement.args.successors if isinstance(statement.op, Tour) else statement.args.xs
    return terms


class _Sides:
    def __init__(self, module: Module) -> None:
        self.replacements: dict[Statement, list[Statement]] = {}
        self.kept: set[Statement] = set()  # those that others are implied by
        self.searched, self.annotated = set(module.searched), set(module.annotated)
        self.defined = set(computed(module))
        self.permuted: dict[frozenset[Term], list[Statement]] = {}
        for statement in constraints(module, *PERMUTING):
            has_exempt = statement.op is ALL_DIFFERENT and statement.args.exempt
            if statement.role is Role.SOFT and not has_exempt:
                self.permuted.setdefault(frozenset(_permuted(statement)), []).append(statement)

    def orient(self, inverse: Statement) -> None:
        xs, ys, first_x, first_y = inverse.args.xs, inverse.args.ys, inverse.args.first_x, inverse.args.first_y
        if self._merit(ys) > self._merit(xs):
            xs, ys, first_x, first_y = ys, xs, first_y, first_x
        stated = [s for s in self._over(xs) if s not in self.replacements]
        is_stated = any(len(_permuted(s)) == len(xs) == len(set(xs)) for s in stated)
        self.replacements[inverse] = [
            Statement(ALL_DIFFERENT, (xs, EMPTY), role=Role.IMPLIED if is_stated else Role.SOFT, line=inverse.line),
            inverse.rewritten(INVERT, (xs, first_x, first_y), ys),
        ]
        self.kept.update(stated)
        self.defined.update(y for y in ys if isinstance(y, Var))
        for statement in self._over(ys):
            if statement not in self.kept and self._follows(statement, stated, (xs, first_y), (ys, first_x)):
                self.replacements[statement] = [statement.with_role(Role.IMPLIED)]

    def _over(self, terms: Terms) -> list[Statement]:
        return self.permuted.get(frozenset(terms), [])

    def _merit(self, side: Terms) -> tuple[int, ...]:
        """As the side to search."""
        variables = {term for term in side if isinstance(term, Var)}
        return (
            len(variables & self.searched),
            -len(variables & self.defined),
            any(isinstance(statement.op, Tour) for statement in self._over(side)),
            len(variables & self.annotated),
        )

    @staticmethod
    def _follows(statement: Statement, stated: list[Statement], xs: tuple[Terms, int], ys: tuple[Terms, int]) -> bool:
        """The inverse of a permutation is one, and that of a tour is the same tour backwards."""
        if statement.op is ALL_DIFFERENT:
            return len(statement.args.xs) == len(set(ys[0]))
        return xs[1] == ys[1] and statement.args == ys and any(s.op is statement.op and s.args == xs for s in stated)
