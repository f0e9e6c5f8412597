"""Finds the loads of bins, and the number of values in use, in sums of tests.

sum(i)(size[i] * (bin[i] = b)) for each b        loads
exists(i)(bin[i] = b)                            its load is positive
sum(c)(exists(v)(colour[v] = c))                 nvalue
"""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import LOADS, NVALUE
from fzncc.ir.ops.linear import EQ, LE, LINEAR
from fzncc.ir.ops.logic import AND, CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Term, Var, domain_of, union_of
from fzncc.passes.analysis.graph import definers
from fzncc.passes.analysis.meanings import values_passing
from fzncc.passes.editing import Rewrite

FEWEST_ITEMS = 4
FEWEST_BINS = 3
VALUES_PER_BIN = 2  # that the items can take; with more, the sums are about a few special values

Weights = dict[Var, int]


class Group(NamedTuple):
    """The terms of a sum that test for one value."""

    value: int
    weights: Weights  # by the tested variable
    flags: list[Var]
    source: Statement


class Presence(NamedTuple):
    """A Boolean has this truth where any of the variables has the value."""

    xs: frozenset[Var]
    value: int
    truth: bool


def run(module: Module) -> None:
    tests = {
        each.outputs[0]: (each.inputs[0], -each.args.form.constant)
        for each in module.with_op(EQ)
        if each.is_definition and each.args.form.coefficients == (1,)
    }
    if len(tests) < FEWEST_ITEMS * FEWEST_BINS and not module.with_op(LOADS):
        return
    rewrite = Rewrite(module, Role.DEF)
    _gather_sums(rewrite, tests)
    rewrite.apply()
    _gather_presences(rewrite, tests)
    rewrite.apply()


def _groups(module: Module, tests: dict[Var, tuple[Var, int]]) -> Iterator[Group]:
    """Equal weights are left to `gather-counts`, unless a sum compares the counts of two values."""
    for statement in module.with_op(LINEAR, LE, EQ):
        if (
            len(statement.inputs) >= FEWEST_ITEMS
            and statement.inputs[1] in tests
            and statement.role is not Role.IMPLIED
        ):
            groups: dict[int, Group] = {}
            for weight, flag in statement.args.form.items():
                if flag in tests:
                    x, value = tests[flag]
                    group = groups.get(value) or groups.setdefault(value, Group(value, {}, [], statement))
                    group.weights[x] = group.weights.get(x, 0) + weight
                    group.flags.append(flag)
            weights = {weight for group in groups.values() for weight in group.weights.values()}
            if len(weights) > 1 and len(groups) <= 2:
                yield from groups.values()


def _gather_sums(rewrite: Rewrite, tests: dict[Var, tuple[Var, int]]) -> None:
    families: dict[Var, list[tuple[Weights, list[tuple[Group, int]]]]] = {}  # by an item of theirs
    found = []
    for group in sorted(_groups(rewrite.module, tests), key=lambda group: -len(group.weights)):
        for sizes, members in families.get(next(iter(group.weights)), ())[-FEWEST_BINS:]:
            if factor := _factor(group, sizes):
                members.append((group, factor))
                break
        else:
            divisor = gcd(*group.weights.values()) * (1 if min(group.weights.values()) > 0 else -1)
            if divisor and len(group.weights) >= FEWEST_ITEMS:
                found.append(({x: weight // divisor for x, weight in group.weights.items()}, [(group, divisor)]))
                for x in group.weights:
                    families.setdefault(x, []).append(found[-1])
    forms: dict[Statement, Sum] = {}
    for sizes, members in found:
        bins = tuple(sorted({group.value for group, _ in members}))
        is_packing = len(bins) >= FEWEST_BINS and union_of(sizes).size <= VALUES_PER_BIN * len(bins)
        if is_packing and min(sizes.values()) > 0 and definers(rewrite.module).keys().isdisjoint(sizes):
            args = tuple(sizes), tuple(sizes.values()), bins
            loads = rewrite.module.fresh_results(LOADS, args)
            rewrite.statements.append(Statement(LOADS, args, tuple(loads), Role.DEF, members[0][0].source.line))
            for group, factor in members:
                form, flags = forms.get(group.source, group.source.args.form), set(group.flags)
                rest = [term for term in form.items() if term[1] not in flags]
                forms[group.source] = Sum.of([*rest, (factor, loads[bins.index(group.value)])], form.constant)
    for source, form in forms.items():
        rewrite.replace(source, source.rewritten(source.op, (form,)))


def _factor(group: Group, sizes: Weights) -> int:
    """By which the group is a multiple of the load of its value, or 0."""
    x, weight = next(iter(group.weights.items()))
    factor = weight // sizes[x] if sizes[x] else 0
    expected = {
        item: factor * size for item, size in sizes.items() if item in group.weights or group.value in item.domain
    }
    return factor if expected == group.weights else 0


def _presence(definition: Statement, tests: dict[Var, tuple[Var, int]]) -> Presence | None:
    op, flags = definition.op, definition.inputs
    if op is LE:
        form = definition.args.form
        truth = form.constant == 1
        is_plain = set(form.coefficients) == {-1 if truth else 1} and form.constant in (0, 1)
    else:
        truth = op is CLAUSE
        is_plain = flags == (definition.args.literals.positive if truth else definition.args.literals.negative)
    if not is_plain or not all([flag in tests for flag in flags]) or len({tests[flag][1] for flag in flags}) != 1:
        return None
    return Presence(frozenset([tests[flag][0] for flag in flags]), tests[flags[0]][1], truth)


def _gather_presences(rewrite: Rewrite, tests: dict[Var, tuple[Var, int]]) -> None:
    module = rewrite.module
    candidates = [each for each in module.with_op(CLAUSE, AND, LE) if len(each.inputs) >= FEWEST_ITEMS]
    presences = {each: found for each in candidates if each.is_definition and (found := _presence(each, tests))}
    for loads in module.with_op(LOADS) if presences else ():
        args = loads.args
        is_weighted = loads.is_definition and args.xs == loads.inputs and min(args.weights) > 0 < max(args.weights) - 1
        for definition, (xs, value, truth) in list(presences.items()) if is_weighted else ():
            if value in args.bins and xs == {x for x in args.xs if value in x.domain}:
                load = loads.results[args.bins.index(value)]
                form = Sum.of([(-1, load)], 1) if truth else Sum.of([(1, load)])
                rewrite.replace(definition, definition.rewritten(LE, (form,)))
                del presences[definition]
    by_flag = {definition.outputs[0]: presence for definition, presence in presences.items()} | _positive_counts(module)
    for statement in module.uses_of_any(by_flag):
        if statement.op in (LINEAR, LE, EQ) and (counting := _with_nvalue(rewrite, statement, by_flag)):
            rewrite.replace(statement, statement.rewritten(statement.op, (counting,)))


def _positive_counts(module: Module) -> dict[Var, Presence]:
    found = {}
    for loads in module.with_op(LOADS):
        if loads.is_definition and set(loads.args.weights) == {1} and loads.args.xs == loads.inputs:
            value_of = dict(zip(loads.results, loads.args.bins, strict=True))
            for test in module.uses_of_any(loads.outputs):
                passing = values_passing(test) if test.is_definition else None
                count = test.inputs[0] if passing else None
                if count and passing and passing in (domain_of(0), count.domain - domain_of(0)):
                    xs = frozenset([x for x in loads.inputs if value_of[count] in x.domain])
                    found[test.outputs[0]] = Presence(xs, value_of[count], 0 not in passing)
    return found


def _with_nvalue(rewrite: Rewrite, statement: Statement, presences: dict[Var, Presence]) -> Sum | None:
    form = statement.args.form
    counted = [(weight, presences[flag]) for weight, flag in form.items() if flag in presences]
    factors = {weight if presence.truth else -weight for weight, presence in counted}
    xs = frozenset[Var]().union(*[presence.xs for _, presence in counted])
    values = union_of(xs) if len(factors) == 1 else EMPTY
    if not FEWEST_BINS <= len(counted) == values.size or values != Domain.of([each.value for _, each in counted]):
        return None
    if any(presence.xs != {x for x in xs if presence.value in x.domain} for _, presence in counted):
        return None
    rewrite.line = statement.line
    nvalue = rewrite.value(NVALUE, tuple([var for var in rewrite.module.variables if var in xs]))
    terms: list[tuple[int, Term]] = [term for term in form.items() if term[1] not in presences]
    absences = sum(weight for weight, presence in counted if not presence.truth)
    return Sum.of([*terms, (factors.pop(), nvalue)], form.constant + absences)
