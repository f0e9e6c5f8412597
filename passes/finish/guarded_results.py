"""By now `global_cardinality` and `inverse` are definitions with guards on their results.

Moves can keep those guards too. The results then become decisions again, which each move updates.
"""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.operation import Operation
from fzncc.ir.ops.counting import LOADS
from fzncc.ir.ops.logic import IN
from fzncc.ir.ops.permutations import INVERSE, INVERT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var
from fzncc.passes.editing import retire


class GuardedResults:
    def __init__(self, module: Module) -> None:
        self.module = module
        found = [s for s in module.with_op(INVERT, LOADS) if s.is_definition and _counts_or_inverts(s)]
        results = {var for definition in found for var in definition.outputs}
        self.guards: dict[Var, Statement] = {}
        for guard in module.with_op(IN):
            if guard.role is Role.GUARD and guard.must_hold and guard.args.x in results:
                self.guards[guard.args.x] = guard
        self.definitions: dict[Statement, Statement] = {}  # of each candidate
        for definition in found:
            if definition.outputs == definition.results and not self.guards.keys().isdisjoint(definition.outputs):
                # The module must not change before a candidate is chosen, so stand-ins have the guarded domains.
                stand_ins = tuple([Var(var.name, var.type, self._allowed(var)) for var in definition.outputs])
                if all(var.domain for var in stand_ins):
                    self.definitions[_constraint(definition, stand_ins)] = definition

    def candidates(self, op: Operation) -> list[Statement]:
        return [candidate for candidate in self.definitions if candidate.op is op]

    def _allowed(self, result: Var) -> Domain:
        return result.domain & self.guards[result].args.values if result in self.guards else result.domain

    def make_implicit(self, chosen: list[Statement]) -> None:
        if not chosen:
            return
        module, definitions = self.module, [self.definitions[candidate] for candidate in chosen]
        results = [var for definition in definitions for var in definition.outputs]
        replaced = {*definitions, *(self.guards[var] for var in results if var in self.guards)}
        module.statements = [statement for statement in module.statements if statement not in replaced]
        read = {var for statement in module.statements for var in statement.inputs}
        for var in results:
            var.domain = self._allowed(var)
        fixed: dict[Var, Term] = {var: var.domain.low for var in results if var.domain.is_fixed and var not in read}
        constraints = [_constraint(definition, definition.outputs).substituted(fixed) for definition in definitions]
        module.statements += [constraint.with_role(Role.IMPLICIT) for constraint in constraints]
        retire(module, fixed)


def _counts_or_inverts(definition: Statement) -> bool:
    return definition.op is INVERT or (definition.op is LOADS and set(definition.args.weights) == {1})


def _constraint(definition: Statement, results: tuple[Var, ...]) -> Statement:
    if definition.op is LOADS:
        return Statement(LOADS, definition.args, results, line=definition.line)
    args = definition.args
    return Statement(INVERSE, (args.xs, results, args.first, args.first_value), line=definition.line)
