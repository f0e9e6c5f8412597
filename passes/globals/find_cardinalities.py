"""Finds the `all_different` and the `global_cardinality` that a model states value by value, or pair by pair.

Each value once, as `count(x, v) = 1`, `sum(i)(x[i] = v) <= 1`, the columns of a 0/1 matrix or a cardinality with only
ones, is an `all_different`. So is `x[i] != x[j]` for all pairs, where that makes a permutation.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from fzncc.ir.domain import EMPTY, Domain
from fzncc.ir.module import Module
from fzncc.ir.ops.counting import ALL_DIFFERENT, COUNT, LOADS, MEMBER, NVALUE
from fzncc.ir.ops.linear import EQ, LE, NE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Sum, Var, Vars, are_distinct_variables, union_of
from fzncc.passes.analysis.conditions import Conditions, conditions_of
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.meanings import meanings_of
from fzncc.passes.analysis.tested_sums import tested_sum
from fzncc.passes.editing import Rewrite, restrict
from fzncc.passes.globals.cliques import permutations_among, unequal_pair
from fzncc.passes.simplify.tidying import apply_and_tidy

FEWEST_VARIABLES = 3
VALUES_PER_VARIABLE = 8  # an array with more is not counted value by value


class Count(NamedTuple):
    """Between `low` and `high` of the variables have one of the values."""

    xs: Vars
    values: Domain
    low: int
    high: int
    source: Statement


@dataclass
class Array:
    """Variables, and the counts that are over all of them that can have the counted values."""

    xs: Vars
    counts: list[Count] = field(default_factory=list)


def run(module: Module) -> None:
    rewrite = Rewrite(module, Role.SOFT)
    _replace_disequalities(rewrite)
    for nvalue in module.with_op(NVALUE):
        if nvalue.role is Role.SOFT and nvalue.results == (len(nvalue.args.xs),):
            rewrite.statements.append(nvalue.rewritten(ALL_DIFFERENT, (nvalue.args.xs, EMPTY), (1,)))
            rewrite.remove([nvalue])
    for array in _arrays([*_stated_counts(module), *_summed_counts(module)]):
        _replace_counts(rewrite, array)
    apply_and_tidy(rewrite)


def _replace_disequalities(rewrite: Rewrite) -> None:
    module = rewrite.module
    disequalities = [each for each in constraints(module, NE) if each.role is Role.SOFT and unequal_pair(each)]
    if not disequalities:
        return
    stated = [each for each in constraints(module, ALL_DIFFERENT) if each.role is Role.SOFT and not each.args.exempt]
    group_of = {var: group for group in stated for var in group.inputs}
    for clique in permutations_among(disequalities, group_of):
        rewrite.statements.append(clique)
        group_of |= dict.fromkeys(clique.inputs, clique)
    pairs = [each for each in disequalities if each.inputs[0] in group_of]
    rewrite.remove([each for each in pairs if group_of[each.inputs[0]] is group_of.get(each.inputs[1])])


def _stated_counts(module: Module) -> Iterator[Count]:
    for statement in module.with_op(COUNT, LOADS, MEMBER, ALL_DIFFERENT):
        op, args, xs = statement.op, statement.args, statement.inputs
        if statement.role is not Role.SOFT or len(xs) < FEWEST_VARIABLES or not are_distinct_variables(xs):
            continue
        constants = [x for x in args.xs if not isinstance(x, Var)]
        if op is ALL_DIFFERENT and statement.must_hold and args.exempt:
            values = union_of(xs) - args.exempt
            limits = [(value, 0, 1) for value in values] if values.size <= VALUES_PER_VARIABLE * len(xs) else []
            limits = (
                limits if len(set(constants)) == len(constants) and all(c in args.exempt for c in constants) else []
            )
        elif op is MEMBER and statement.must_hold and not isinstance(args.y, Var):
            limits = [(args.y, 1, len(args.xs))]
        elif op is COUNT and not isinstance(args.y, Var):
            limits = _limits((args.y,), statement)
        else:
            limits = _limits(args.bins, statement) if op is LOADS and set(args.weights) == {1} else []
        for value, low, high in limits:
            fixed = constants.count(value)
            yield Count(xs, Domain.between(value, value), low - fixed, high - fixed, statement)


def _limits(values: tuple[int, ...], counter: Statement) -> list[tuple[int, int, int]]:
    """None at all if a total is a variable: the statement must then stay as it is."""
    if counter.outputs:
        return []
    return [(value, total, total) for value, total in zip(values, counter.results, strict=True)]


def _summed_counts(module: Module) -> Iterator[Count]:
    meanings = meanings_of(module).of
    sums: list[Statement] = constraints(module, EQ, LE, CLAUSE) if meanings else []

    @cache
    def tests_one_variable(flag: Var) -> bool:
        """A quick way past most sums, since many share their first term."""
        tests = tested_sum(Sum((1,), (flag,), 0), conditions_of(module))[0] if flag in meanings else None
        return tests is not None and all(len(subject) == 1 for subject in tests)

    for statement in sums:
        inputs = statement.inputs
        if len(inputs) >= FEWEST_VARIABLES and tests_one_variable(inputs[0]) and statement.role is Role.SOFT:
            if statement.op is not CLAUSE:
                form = statement.args.form
            elif statement.args.literals.positive == inputs:
                form = Sum((-1,) * len(inputs), inputs, 1)
            else:
                continue
            if len(set(form.coefficients)) == 1 and (count := _as_count(statement, form, conditions_of(module))):
                yield count


def _as_count(statement: Statement, form: Sum, conditions: Conditions) -> Count | None:
    tests, rest = tested_sum(form, conditions)
    if statement in conditions.affine.sources:
        return None
    if rest.variables or any([len(subject) != 1 or len(own) != 1 for subject, own in tests.items()]):
        return None
    xs, weights = tuple([subject[0] for subject in tests]), {own[0][0] for own in tests.values()}
    passing = [x.domain & own[0][2] for x, own in zip(xs, tests.values(), strict=True)]
    values = Domain.covering({span for each in passing for span in each.ranges})
    if weights not in ({1}, {-1}) or not values or any([x.domain & values != p for x, p in zip(xs, passing)]):  # noqa: B905
        return None
    is_rising, total = weights == {1}, -rest.constant * min(weights)
    low = total if statement.op is EQ or not is_rising else 0
    return Count(xs, values, low, total if statement.op is EQ or is_rising else len(xs), statement)


def _arrays(counts: list[Count]) -> list[Array]:
    """The longest counts give the arrays. One that reaches beyond an array widens it, as domains differ."""
    members_of: dict[Var, dict[Var, None]] = {}
    owned: dict[int, tuple[dict[Var, None], list[Count]]] = {}
    seen: dict[int, dict[Var, None] | None] = {}  # the counts of one statement share their variables
    for count in sorted(counts, key=lambda count: -len(count.xs)):
        if id(count.xs) not in seen:
            met = {id(members_of[x]): members_of[x] for x in count.xs if x in members_of}
            members = next(iter(met.values()), {})
            is_one_array = len(met) <= 1 and (not met or 2 * len(members.keys() & count.xs) > len(count.xs))
            seen[id(count.xs)] = members if is_one_array else None
            if is_one_array:
                members |= dict.fromkeys(count.xs)
                members_of |= dict.fromkeys(count.xs, members)
        if (home := seen[id(count.xs)]) is not None:
            owned.setdefault(id(home), (home, []))[1].append(count)
    arrays = []
    for members, own in owned.values():
        partial = {count.source for count in own if len(count.xs) < len(members) and _leaves_out(count, members)}
        arrays.append(Array(tuple(members), [count for count in own if count.source not in partial]))
    return [array for array in arrays if len(array.counts) > 1]


def _leaves_out(count: Count, members: dict[Var, None]) -> bool:
    return any([x.domain & count.values for x in members.keys() - count.xs])


def _replace_counts(rewrite: Rewrite, array: Array) -> None:
    xs, values = array.xs, union_of(array.xs)
    if values.size > VALUES_PER_VARIABLE * len(xs):
        return
    lows, highs = _bounds_by_value(array, values)
    sources = {count.source for count in array.counts}
    rewrite.line = array.counts[0].source.line
    possible = [value for value in highs if highs[value]]
    if any(lows[value] > highs[value] for value in highs) or sum(lows.values()) > len(xs) or not possible:
        return  # there is no solution, which the search will find as the model stands
    if max(highs.values()) <= 1 and (len(possible) == len(xs) or not any(lows.values())):
        rewrite.require(ALL_DIFFERENT, xs, EMPTY)
        for x in xs:
            restrict(x, Domain.of(possible), rewrite.line)
    else:
        exact = [value for value in highs if lows[value] == highs[value]]
        is_news = len(sources) > 1 and len(exact) > 1 and len(exact) >= len(highs) - 1
        if not is_news or (len(exact) < len(highs) and not _is_rest_free(lows, highs, exact, len(xs))):
            return
        totals = tuple([lows[value] for value in exact])
        rewrite.statements.append(Statement(LOADS, (xs, (1,) * len(xs), tuple(exact)), totals, line=rewrite.line))
    rewrite.remove(sources - {count.source for count in array.counts if not _follows(count, lows, highs, len(xs))})


def _is_rest_free(lows: dict[int, int], highs: dict[int, int], exact: list[int], size: int) -> bool:
    """May the one other value fill the places that are left?"""
    (rest,) = highs.keys() - exact
    return lows[rest] <= size - sum(lows[value] for value in exact) <= highs[rest]


def _bounds_by_value(array: Array, values: Domain) -> tuple[dict[int, int], dict[int, int]]:
    """How often each value must occur and may. A count of several values that needs all that they allow fixes them."""
    lows, highs = dict.fromkeys(values, 0), dict.fromkeys(values, 0)
    for domain, times in Counter([x.domain for x in array.xs]).items():
        for value in domain:
            highs[value] += times
    for count in array.counts:
        if count.values.is_fixed:
            value = count.values.low
            lows[value] = max(lows.get(value, 0), count.low)
            highs[value] = min(highs.get(value, 0), count.high)
    size = len(array.xs)
    totals = [(values, size), *[(count.values, count.low) for count in array.counts if not count.values.is_fixed]]
    totals += [(values - count.values, size - count.high) for count in array.counts]
    for counted, least in totals:
        if least > 0 and sum([highs[value] for value in counted & values]) == least:
            lows |= {value: max(lows[value], highs[value]) for value in counted & values}
    if sum(lows.values()) == size:
        highs = {value: min(highs[value], lows[value]) for value in highs}
    return lows, highs


def _follows(count: Count, lows: dict[int, int], highs: dict[int, int], size: int) -> bool:
    """From the new statement, which holds each value to its bounds, or all but one."""
    inside = list(count.values) if count.values.is_fixed else [value for value in highs if value in count.values]
    least, most = (sum([bounds.get(value, 0) for value in inside]) for bounds in (lows, highs))
    return count.low <= least and min(most, size) <= count.high
