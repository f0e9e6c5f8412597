"""Gathers the counts of several values in one array into one `loads`, whose cardinalities moves can keep."""

from collections.abc import Iterator
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.counting import COUNT, LOADS
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Type, Var, domain_of
from fzncc.passes.analysis.graph import constraints, definers

FEWEST_CELLS = 3


class _Count(NamedTuple):
    xs: tuple[Term, ...]
    value: int
    total: Term
    statement: Statement


def run(module: Module) -> None:
    arrays: dict[frozenset[Term], dict[int, _Count]] = {}
    for count in (*_stated(module), *_written_out(module)):
        if len(cells := frozenset(count.xs)) == len(count.xs) >= FEWEST_CELLS:
            arrays.setdefault(cells, {}).setdefault(count.value, count)
    gathered = [list(counts.values()) for counts in arrays.values() if len(counts) > 1]
    if gathered:
        replaced = {count.statement for counts in gathered for count in counts}
        module.statements = [s for s in module.statements if s not in replaced] + [_loads(module, c) for c in gathered]


def _stated(module: Module) -> Iterator[_Count]:
    for statement in module.with_op(COUNT):
        if statement.is_definition and not isinstance(statement.args.y, Var):
            yield _Count(statement.args.xs, statement.args.y, statement.results[0], statement)


def _written_out(module: Module) -> Iterator[_Count]:
    """`sum(i)(x[i] = v) = k`."""
    rows = [s for s in constraints(module, EQ) if s.role is Role.SOFT and len(s.inputs) >= FEWEST_CELLS]
    definer = definers(module) if rows else {}
    for row in rows:
        form = row.args.form
        coefficients, flags, constant = form.coefficients, form.variables, form.constant
        if set(coefficients) in ({1}, {-1}) and all(flag in definer for flag in flags):
            tests = [definer[flag] for flag in flags]
            if all(test.op is EQ and test.args.form.coefficients == (1,) for test in tests):
                values = {-test.args.form.constant for test in tests}
                if len(values) == 1:
                    yield _Count(tuple([t.inputs[0] for t in tests]), values.pop(), -constant * coefficients[0], row)


def _loads(module: Module, counts: list[_Count]) -> Statement:
    xs = counts[0].xs
    totals = [
        c.total if isinstance(c.total, Var) else module.fresh("count", Type.INT, domain_of(c.total)) for c in counts
    ]
    args = xs, (1,) * len(xs), tuple([count.value for count in counts])
    return Statement(LOADS, args, tuple(totals), Role.DEF, counts[0].statement.line)
