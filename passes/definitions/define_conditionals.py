"""Defines `x` by `c -> x = e`, where nothing depends on `x` while `c` is false.

That is how models state the steps of a plan of unknown length, and the properties of optional things.
"""

from fzncc.ir.domain import BOOLEANS, Domain
from fzncc.ir.module import Module, Preserves
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.arithmetic import TIMES
from fzncc.ir.ops.extremes import MAX, MIN
from fzncc.ir.ops.linear import LINEAR, values_of
from fzncc.ir.ops.logic import Junction
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var
from fzncc.passes.analysis.cycles import self_dependent
from fzncc.passes.analysis.graph import definers, is_unconstrained, ordered_definitions
from fzncc.passes.analysis.meanings import Literal, Meanings, literals_of, meanings_of, solved
from fzncc.passes.editing import Rewrite

BASE_WORK = 20_000
WORK_PER_STATEMENT = 1


def run(module: Module) -> None:
    meanings = meanings_of(module)
    clauses = [clause for clause in meanings.equating_clauses() if len(clause.inputs) == 2]
    if not clauses:
        return
    found = _find(module, meanings, clauses)
    sources = {var: form.variables for var, (form, _, _) in found.items()}
    for var in self_dependent(ordered_definitions(module), sources) if found else ():
        del found[var]
    if not found:
        return
    build = Rewrite(module, Role.DEF)
    for var, (form, (truth, sign), line) in found.items():
        build.line = line
        if values_of(form) <= var.domain:
            build.state(var, LINEAR, form)
            build.state(truth, LINEAR, Sum((), (), int(sign)))
            build.remove([meanings.of[truth]])
        else:
            build.state(var, MIN, (build.value(MAX, (build.term(form), var.domain.low)), var.domain.high))
    build.apply()
    module.preserve_at_most(Preserves.OPTIMUM)


def _find(module: Module, meanings: Meanings, clauses: list[Statement]) -> dict[Var, tuple[Sum, Literal, int]]:
    """For each variable: its value, the literal that says so, and the line."""
    relevance = _Relevance(module, meanings)
    taken = {*definers(module), *module.searched}
    found: dict[Var, tuple[Sum, Literal, int]] = {}
    used: set[Var] = set()
    for clause in clauses:
        literals = literals_of(clause)
        for excuse, consequence in zip(literals, literals[::-1], strict=True):
            for part in meanings.conjuncts(consequence):
                form = meanings.equation(part)
                for var in [v for c, v in form.items() if abs(c) == 1 and v not in taken] if form else ():
                    if form and part[0] not in used and relevance.is_idle(var, *meanings.test(excuse)):
                        value = solved(form, var)
                        if not var.domain.has_holes or values_of(value) <= var.domain:
                            found[var] = value, part, clause.line
                            taken.add(var)
                            used.add(part[0])
    return found


class _Relevance:
    def __init__(self, module: Module, meanings: Meanings) -> None:
        self.module, self.meanings = module, meanings
        self.work = BASE_WORK + WORK_PER_STATEMENT * len(module.statements)

    def is_idle(self, start: Var, switch: Var, values: Domain) -> bool:
        """While the switch has one of these values, can `start` change with no effect on constraints or objective?"""
        reached = [start]
        seen = {start}
        for var in reached:  # grows as it is walked
            if var is switch or var is self.module.objective:
                return False
            for statement in self.module.uses(var):
                if statement.role is Role.IMPLIED:
                    continue
                self.work -= 1
                if self.work < 0:
                    return False
                defines_it = statement.is_definition and var in statement.outputs
                if defines_it or self._ignores(statement, var, switch, values):
                    continue
                if statement.role is not Role.DEF or not is_unconstrained(statement):
                    return False
                reached += [output for output in statement.outputs if output not in seen]
                seen.update(statement.outputs)
        return True

    def _ignores(self, statement: Statement, var: Var, switch: Var, values: Domain) -> bool:
        op = statement.op
        self.work -= len(statement.inputs) // 4
        if op is ELEMENT:
            places = [at for at, cell in enumerate(statement.args.cells, statement.args.first) if cell is var]
            return statement.args.index is switch and not any(at in values for at in places)
        if op is TIMES:
            factors = [factor for factor in statement.inputs if factor.domain == BOOLEANS]
            deciding = [(factor, False) for factor in factors]
        elif isinstance(op, Junction):
            deciding = [(term, sign == bool(op.deciding)) for term, sign in literals_of(statement)]
        else:
            return False
        tests = [self.meanings.test(literal) for literal in deciding]
        return any(tested is switch and values <= passing for tested, passing in tests)
