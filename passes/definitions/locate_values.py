"""Solves `x[i] = v` for the index, where `v` can stand only once in `x`.

It becomes `i = sum(k * (x[k] = v))`. Searched on its own, the index would have to follow every move of `x`.
"""

from fzncc.ir.domain import Range
from fzncc.ir.module import Module
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.counting import ALL_DIFFERENT, COUNT, LOADS
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.permutations import CIRCUIT, SUBCIRCUIT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, are_distinct_variables, bounds_of, domain_of, variables_among
from fzncc.passes.analysis.graph import computed
from fzncc.passes.editing import Rewrite

MOST_CELLS = 100_000
"""Of all such accesses together. Each cell gets a Boolean."""

AT_MOST_ONCE, EXACTLY_ONCE = (0, 1), (1, 1)


def run(module: Module) -> None:
    accesses = [s for s in module.with_op(ELEMENT) if not s.outputs and isinstance(s.args.index, Var)]
    if not accesses or sum(len(access.args.cells) for access in accesses) > MOST_CELLS:
        return
    counters: dict[frozenset[Term], list[Statement]] = {}  # by the variables whose values they count
    for counter in module.with_op(ALL_DIFFERENT, COUNT, LOADS):
        counters.setdefault(frozenset(counter.inputs), []).append(counter)
    defined = set(computed(module))
    links = [var for tour in module.with_op(CIRCUIT, SUBCIRCUIT) for var in tour.inputs]
    unavailable = {*defined, *module.searched, *links}  # as an index to define
    unavailable |= _links_among(module, accesses)
    rewrite = Rewrite(module, Role.SOFT)
    for access in accesses:
        index, variables, value = access.args.index, variables_among(access.args.cells), access.results[0]
        if index in unavailable or not are_distinct_variables(access.inputs):
            continue
        if value in access.args.cells or not defined.isdisjoint(variables):
            continue
        counts = [_occurrences(counter, value) for counter in counters.get(frozenset(variables), ())]
        if AT_MOST_ONCE in counts or EXACTLY_ONCE in counts:
            _locate(rewrite, access, is_present=EXACTLY_ONCE in counts)
            unavailable.update(access.inputs)
            defined.add(index)
    rewrite.apply()


def _links_among(module: Module, accesses: list[Statement]) -> set[Var]:
    """In `rank[next[i]] = rank[i] + 1` with a fixed rank, `next[i]` is an index of a permutation like the others."""
    group_of = {var: group for group in module.with_op(ALL_DIFFERENT) for var in group.inputs}
    readings = {(group_of.get(each.args.index), each.args.cells) for each in module.with_op(ELEMENT) if each.outputs}
    indexed = [(access.args.index, access.args.cells) for access in accesses if access.args.index in group_of]
    return {index for index, cells in indexed if (group_of[index], cells) in readings}


def _occurrences(counter: Statement, value: int) -> Range | None:
    """How few and how many of the statement's variables can have the value, if it says."""
    args = counter.args
    if counter.op is ALL_DIFFERENT:
        return AT_MOST_ONCE if counter.must_hold and value not in args.exempt else None
    if value in args.xs or not are_distinct_variables(counter.inputs):
        return None
    if counter.op is COUNT:
        return bounds_of(counter.results[0]) if args.y == value else None
    is_counted = value in args.bins and set(args.weights) == {1}
    return bounds_of(counter.results[args.bins.index(value)]) if is_counted else None


def _locate(rewrite: Rewrite, access: Statement, is_present: bool) -> None:
    """Unless the value is known to be present, the new statements say that too."""
    index, value, rewrite.line = access.args.index, access.results[0], access.line
    places = [(at, cell) for at, cell in enumerate(access.args.cells, access.args.first) if value in domain_of(cell)]
    flags = [(at, rewrite.value(EQ, Sum((1,), (cell,), -value))) for at, cell in places]
    rewrite.statements.append(Statement(EQ, (Sum.of([*flags, (-1, index)]),), line=access.line, hint=index))
    if not is_present:
        rewrite.require(EQ, Sum.of([(1, flag) for _, flag in flags], -1))
    rewrite.remove([access])
