"""Solves `x[i] = v` for the index, where `v` can stand only once in `x`.

Searched on its own, the index would have to follow every move of `x`.
"""

from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.counting import ALL_DIFFERENT, COUNT, LOADS
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import Tour
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, bounds_of, domain_of
from fzncc.passes.editing import Rewrite

MOST_CELLS = 100_000
"""Of all such accesses together. Each cell gets a Boolean."""


def run(module: Module) -> None:
    picks = [s for s in module.statements if s.op is ELEMENT and not s.outputs and isinstance(s.args[0], Var)]
    if not picks or sum(len(pick.args[2]) for pick in picks) > MOST_CELLS:
        return
    counters: dict[frozenset[Term], list[Statement]] = {}
    computed = {var for s in module.statements for var in (s.hint, *s.outputs)}
    taken = {*computed, *module.searched}
    for statement in module.statements:
        if statement.op in (ALL_DIFFERENT, COUNT, LOADS):
            counters.setdefault(frozenset(statement.inputs), []).append(statement)
        elif isinstance(statement.op, Tour):
            taken.update(statement.inputs)
    build = Rewrite(module, Role.SOFT)
    replaced = set()
    for pick in picks:
        index, variables = pick.args[0], pick.inputs[1:]
        if index in taken or index in variables or len(set(variables)) < len(variables):
            continue
        counts = [_occurrences(counter, pick.results[0]) for counter in counters.get(frozenset(variables), ())]
        if pick.results[0] not in pick.args[2] and computed.isdisjoint(variables) and {(0, 1), (1, 1)} & set(counts):
            _locate(build, pick, is_present=(1, 1) in counts)
            replaced.add(pick)
            taken.update(pick.inputs)
            computed.add(index)
    module.statements = [s for s in module.statements if s not in replaced] + build.statements


def _occurrences(counter: Statement, value: int) -> tuple[int, int] | None:
    """How few and how many of the statement's variables can have the value, if it says."""
    xs, other = counter.args[:2]
    if counter.op is ALL_DIFFERENT:
        return (0, 1) if counter.must_hold and value not in other else None
    if value in xs or len(set(counter.inputs)) < len(counter.inputs):
        return None
    if counter.op is COUNT:
        return bounds_of(counter.results[0]) if other == value else None
    bins = counter.args[2]
    return bounds_of(counter.results[bins.index(value)]) if value in bins and set(other) == {1} else None


def _locate(build: Rewrite, pick: Statement, is_present: bool) -> None:
    (index, first, cells), value = pick.args, pick.results[0]
    build.line = pick.line
    places = [(at, cell) for at, cell in enumerate(cells, first) if value in domain_of(cell)]
    flags = [(at, build.value(EQ, Sum((1,), (cell,), -value))) for at, cell in places]
    build.statements.append(Statement(EQ, (Sum.of([*flags, (-1, index)]),), line=pick.line, hint=index))
    if not is_present:
        build.statements.append(Statement(EQ, (Sum.of([(1, flag) for _, flag in flags], -1),), line=pick.line))
