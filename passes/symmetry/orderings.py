"""Finds constraints that some renaming of an array's values is sure to satisfy.

Either the values are sorted by their loads, or each is first used after the one before it.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import LOADS
from fzncc.ir.ops.extremes import MAX
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.ordering import INCREASING, VALUE_PRECEDE_CHAIN
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, Vars, are_distinct_variables, bounds_of, union_of, variables_among
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.conditions import conditions_of
from fzncc.passes.analysis.graph import constraints, definers
from fzncc.passes.analysis.meanings import literals_of

FEWEST_VALUES = 3  # with two, the constraint costs the search little


class Ordering(NamedTuple):
    """The constraints hold once the values are renamed in the order of rising keys."""

    xs: Vars
    values: range
    keys: list[Sum] | None  # for each value; None for its first place among `xs`
    fills_from_below: bool  # the values in use then come before all others
    constraints: list[Statement]


def orderings(module: Module) -> Iterator[Ordering]:
    for loads in module.with_op(LOADS):
        if loads.is_definition and are_decisions(module, loads.inputs) and (found := _by_load(module, loads)):
            yield found
    for chain in constraints(module, VALUE_PRECEDE_CHAIN):
        xs, values = chain.inputs, free_values(chain.inputs, chain.args.xs)
        begun = list(dict.fromkeys(chain.args.xs[: chain.args.xs.index(xs[0])])) if xs else []
        listed = [value for value in chain.args.chain if value in values]
        earlier = list(chain.args.chain[: len(chain.args.chain) - len(listed)])
        is_begun = earlier == begun  # by the constants in front, so that the free values go on from there
        if values and listed == list(values) and is_begun and are_decisions(module, xs) and chain.role is Role.SOFT:
            yield Ordering(xs, values, None, True, [chain])
    yield from _by_running_maximum(module)


def are_decisions(module: Module, xs: Vars) -> bool:
    return len(xs) >= FEWEST_VALUES and are_distinct_variables(xs) and definers(module).keys().isdisjoint(xs)


def _by_load(module: Module, loads: Statement) -> Ordering | None:
    """`load[b] >= load[b + 1]` or the reverse, or that a bin is empty if the one before it is."""
    bin_of = dict(zip(loads.results, loads.args.bins, strict=True))
    copies = [each.outputs[0] for each in module.uses_of_any(loads.outputs) if len(each.inputs) == 1 and each.outputs]
    tests = [each.outputs[0] for each in module.uses_of_any(copies) if len(each.inputs) == 1 and each.outputs]
    falling: dict[Statement, tuple[int, int]] = {}  # the bin that must hold no less, and the other
    for statement in module.uses_of_any([*loads.outputs, *copies, *tests]):
        if statement.must_hold and statement.role is Role.SOFT and len(statement.inputs) == 2:
            pair = _greater_and_lesser(module, statement, min(loads.args.weights) > 0)
            if pair and all(load in bin_of for load in pair):
                falling[statement] = bin_of[pair[0]], bin_of[pair[1]]
    pairs = list(falling.values())
    sortings = [each for each in constraints(module, INCREASING) if not each.args.strict and each.role is Role.SOFT]
    sortings = [each for each in sortings if all(load in bin_of for load in each.args.xs)]
    pairs += [(bin_of[greater], bin_of[lesser]) for each in sortings for lesser, greater in pairwise(each.args.xs)]
    directions = {greater < lesser for greater, lesser in pairs}
    if len(directions) != 1:
        return None
    named = {value for pair in pairs for value in pair}
    values, sign = range(min(named), max(named) + 1), -1 if True in directions else 1
    is_whole = all(x.domain & Domain.between(values[0], values[-1]) == Domain.of(values) for x in loads.inputs)
    if len(named) < max(len(values), FEWEST_VALUES) or not is_whole:
        return None
    keys = [Sum.of([(sign, loads.results[loads.args.bins.index(value)])]) for value in values]
    return Ordering(loads.inputs, values, keys, sign < 0 < min(loads.args.weights), [*falling, *sortings])


def _greater_and_lesser(module: Module, statement: Statement, are_positive: bool) -> Vars | None:
    """Two variables such that the constraint holds wherever the first is no less than the second."""
    if statement.op is LE:
        form = affine_forms(module).expand(statement.args.form)
        is_order = form.coefficients in ((1, -1), (-1, 1)) and not form.constant
        return form.variables[:: -form.coefficients[0]] if is_order else None
    parts = [conditions_of(module).of(literal) for literal in literals_of(statement)] if statement.op is CLAUSE else []
    for used, empty in (parts, parts[::-1]) if len(parts) == 2 and are_positive else ():
        are_tests = len(used.subject) == len(empty.subject) == 1
        if are_tests and 0 in empty.values and used.subject[0].domain - Domain.between(0, 0) <= used.values:
            return used.subject + empty.subject
    return None


def free_values(xs: Vars, terms: tuple[object, ...] = ()) -> range:
    """Those above every constant and every hole, if numbering them by first use keeps each variable in its domain."""
    if not xs:
        return range(0)
    least = max([x.domain.ranges[-1][0] for x in xs] + [term + 1 for term in terms if isinstance(term, int)])
    greatest, reach = union_of(xs).high, least
    for x in xs:
        if least <= x.domain.high < min(reach, greatest):
            return range(0)
        reach += x.domain.high >= least
    return range(least, greatest + 1) if FEWEST_VALUES <= greatest - least + 1 <= len(xs) * 2 else range(0)


def _by_running_maximum(module: Module) -> Iterator[Ordering]:
    """`x[i] <= 1 + max(x[1..i - 1])`, or `x[i] = v -> exists(j < i)(x[j] = v - 1)`."""
    rules = {each: found for each in _candidates(module) if (found := _earlier(module, each))}
    members = {var for x, earlier, _ in rules.values() for var in (x, *earlier)}
    xs = tuple([var for var in module.variables if var in members]) if len(rules) >= FEWEST_VALUES else ()
    values = free_values(xs) if are_decisions(module, xs) else range(0)
    place_of = {x: place for place, x in enumerate(xs)}

    def follows(x: Var, earlier: set[Var], previous: Domain) -> bool:
        """The rule asks that one of the earlier has the value before that of `x`, where that is one of `previous`."""
        return previous.low >= values[0] and all(y in earlier or not y.domain & previous for y in xs[: place_of[x]])

    if values and (holding := [statement for statement, rule in rules.items() if follows(*rule)]):
        yield Ordering(xs, values, None, True, holding)


def _candidates(module: Module) -> list[Statement]:
    """Those that read a maximum, or tests. Most constraints of most models are passed over here."""
    sources = {each.outputs[0] for each in module.with_op(MAX, EQ) if each.is_definition}
    found = constraints(module, LE, CLAUSE) if sources else []
    return [each for each in found if not sources.isdisjoint(each.inputs[:2]) and each.role is Role.SOFT]


def _earlier(module: Module, constraint: Statement) -> tuple[Var, set[Var], Domain] | None:
    defining = definers(module)
    if constraint.op is CLAUSE:
        witnesses, triggers = constraint.args.literals.sides
    else:
        form = constraint.args.form
        witnesses, triggers = (tuple([var for c, var in form.items() if c == sign]) for sign in (-1, 1))
        if len(witnesses) == len(triggers) == 1 == len(form.variables) - 1 and form.constant == -1:
            earlier, floor = _under_maximum(module, witnesses[0])
            return (triggers[0], earlier, Domain.between(floor + 1, triggers[0].domain.high)) if earlier else None
        if form.constant or len(witnesses) + len(triggers) < len(form.variables):
            return None
    tests = [defining.get(flag) for flag in (*triggers, *witnesses)] if len(triggers) == 1 and witnesses else [None]
    forms = [test.args.form for test in tests if test and test.op is EQ and test.args.form.coefficients == (1,)]
    if len(forms) < len(tests) or any(other.constant != forms[0].constant + 1 for other in forms[1:]):
        return None
    previous = -forms[1].constant
    return forms[0].variables[0], {form.variables[0] for form in forms[1:]}, Domain.between(previous, previous)


def _under_maximum(module: Module, var: Var) -> tuple[set[Var], int]:
    """The decisions whose greatest it is, and the least that it can be. Empty if it is no maximum."""
    defining = definers(module)
    leaves: list[Term] = []
    pending, seen = [var], {var}
    for inner in pending:  # grows as it is walked
        if inner not in defining or defining[inner].op is not MAX:
            return set(), 0
        leaves += [term for term in defining[inner].args.xs if term not in defining]
        pending += [term for term in defining[inner].inputs if term in defining and term not in seen]
        seen.update(defining[inner].inputs)
    return set(variables_among(tuple(leaves))), max([bounds_of(leaf)[0] for leaf in leaves])
