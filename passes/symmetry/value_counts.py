"""Among interchangeable values, the number in use and the greatest in use make the same objective. One searches better.

With loads it is the number, which has the loads to guide it. Without, it is the greatest: that rules out the values
above a target, and what is left is to mend the conflicts.
"""

from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Goal, Module
from fzncc.ir.ops.counting import LOADS, NVALUE
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import LE, LINEAR
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, union_of
from fzncc.passes.analysis.graph import definers, is_unconstrained
from fzncc.passes.editing import Rewrite
from fzncc.passes.symmetry.orderings import Ordering, are_decisions, free_values


class Exchange(NamedTuple):
    """The objective is the result of `measure` plus `offset`, and the other measure would search better."""

    measure: Statement
    offset: int
    loads: Statement | None


def possible_exchange(module: Module) -> Exchange | None:
    objective = module.objective
    definition = (
        definers(module).get(objective) if module.goal is Goal.MINIMIZE and isinstance(objective, Var) else None
    )
    chain, offset = [definition], 0
    if definition and definition.op is LINEAR and definition.args.form.coefficients == (1,):
        offset, definition = definition.args.form.constant, definers(module).get(definition.inputs[0])
        chain.append(definition)
    if not definition or definition.op not in (NVALUE, MAX) or not are_decisions(module, definition.inputs):
        return None
    for link, readers in zip(chain, (0, 1), strict=False):
        if not link or not is_unconstrained(link) or len(module.uses(link.outputs[0])) != 1 + readers:
            return None
    xs = definition.inputs
    packings = [each for each in module.with_op(LOADS) if set(each.args.xs) == set(xs) and len(each.args.xs) == len(xs)]
    loads = next((each for each in packings if min(each.args.weights) > 0 and max(each.args.weights) > 1), None)
    if definition.op is NVALUE:
        return None if loads else Exchange(definition, offset, None)
    has_all_bins = loads is not None and union_of(xs) == Domain.of(loads.args.bins)
    return Exchange(definition, offset, loads) if has_all_bins else None


def plain_ordering(exchange: Exchange) -> Ordering | None:
    """By first use, with no constraint that asks for it."""
    xs = exchange.loads.inputs if exchange.loads else exchange.measure.inputs
    values = free_values(xs, () if exchange.loads else exchange.measure.args.xs)
    return Ordering(xs, values, None, True, []) if values else None


def suits(exchange: Exchange, ordering: Ordering) -> bool:
    """After the renaming, the values in use must be the lowest ones, with no gap."""
    terms = ordering.xs if exchange.loads else exchange.measure.args.xs
    span = union_of(terms)
    below = Domain.of([term for term in terms if isinstance(term, int)])
    is_same_array = set(ordering.xs) == set(exchange.measure.inputs) and ordering.values[-1] == span.high
    return is_same_array and ordering.fills_from_below and below == Domain.between(span.low, ordering.values[0] - 1)


def exchange_objective(module: Module, exchange: Exchange, copies: dict[Var, Term]) -> None:
    """On the copy that is searched. The model's own objective is computed from the renamed values, and is no worse."""
    rewrite, measure = Rewrite(module, Role.DEF), exchange.measure
    rewrite.line = measure.line
    if exchange.loads:
        loads = [copies.get(load, load) for load in exchange.loads.outputs]
        used = [(1, rewrite.value(LE, Sum.of([(-1, load)], 1))) for load in loads]
        form = Sum.of(used, union_of(measure.inputs).low - 1 + exchange.offset)
    else:
        terms = tuple([copies.get(term, term) for term in measure.args.xs])
        form = Sum.of([(1, rewrite.value(MAX, terms))], 1 - union_of(terms).low + exchange.offset)
    module.objective = rewrite.term(form)
    rewrite.apply()
