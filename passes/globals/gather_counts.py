"""Gathers the counts of several values in one array into one `loads`, whose cardinalities moves can keep."""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import COUNT, LOADS
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Type, Var, domain_of
from fzncc.passes.analysis.graph import constraints, definers

FEWEST_CELLS = 3


class _Count(NamedTuple):
    xs: tuple[Term, ...]
    value: int
    total: Term
    statement: Statement
    is_tied: bool = False  # the total is a variable that the count must equal, and does not define


def run(module: Module) -> None:
    arrays: dict[frozenset[Term], dict[int, _Count]] = {}
    for count in (*_stated(module), *_written_out(module)):
        if len(cells := frozenset(count.xs)) == len(count.xs) >= FEWEST_CELLS:
            arrays.setdefault(cells, {}).setdefault(count.value, count)
    gathered = [list(counts.values()) for counts in arrays.values() if len(counts) > 1]
    if gathered:
        replaced = {count.statement for counts in gathered for count in counts}
        added = [statement for counts in gathered for statement in _loads(module, counts)]
        module.statements = [s for s in module.statements if s not in replaced] + added


def _stated(module: Module) -> Iterator[_Count]:
    for statement in module.with_op(COUNT):
        if statement.is_definition and not isinstance(statement.args.y, Var):
            yield _Count(statement.args.xs, statement.args.y, statement.results[0], statement)


def _written_out(module: Module) -> Iterator[_Count]:
    """`sum(i)(x[i] = v) = k`, where `k` is a constant or one of the `x`."""
    rows = [s for s in constraints(module, EQ) if s.role is Role.SOFT and len(s.inputs) >= FEWEST_CELLS]
    definer = definers(module) if rows else {}
    for row in rows:
        form = row.args.form
        decisions = [var for var in form.variables if var not in definer]
        if len(decisions) > 1 or (decisions and form.constant):
            continue
        flags = form.without(decisions[0]) if decisions else form
        sign, tests = flags.coefficients[0], [definer[flag] for flag in flags.variables]
        if set(flags.coefficients) not in ({1}, {-1}):
            continue
        if not all(test.op is EQ and test.args.form.coefficients == (1,) for test in tests):
            continue
        xs, values = tuple([test.inputs[0] for test in tests]), {-test.args.form.constant for test in tests}
        if len(values) == 1 and not decisions:
            yield _Count(xs, values.pop(), -form.constant * sign, row)
        elif len(values) == 1 and decisions[0] in xs and form.coefficient_of(decisions[0]) == -sign:
            yield _Count(xs, values.pop(), decisions[0], row, is_tied=True)


def _loads(module: Module, counts: list[_Count]) -> list[Statement]:
    xs, totals, ties = counts[0].xs, [], []
    for count in counts:
        is_defined = isinstance(count.total, Var) and not count.is_tied
        domain = Domain.between(0, len(xs)) if count.is_tied else domain_of(count.total)
        totals.append(count.total if is_defined else module.fresh("count", Type.INT, domain))
        if count.is_tied:
            ties.append(Statement(EQ, (Sum.of([(1, totals[-1]), (-1, count.total)]),), line=count.statement.line))
    args = xs, (1,) * len(xs), tuple([count.value for count in counts])
    return [Statement(LOADS, args, tuple(totals), Role.DEF, counts[0].statement.line), *ties]
