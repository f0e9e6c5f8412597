"""Finds rows of Booleans of which exactly one is true, or at most one, however that is said."""

from collections.abc import Container, Iterator
from itertools import combinations
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.statement import Role, Statement, has_any
from fzncc.ir.terms import Literals, Sum, Var
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.analysis.meanings import Meanings, meanings_of
from fzncc.passes.normal.normalise_flags import are_flags

FEWEST_FLAGS = 3  # two are each other's negation

Flags = tuple[Var, ...]


class Row(NamedTuple):
    flags: Flags
    is_exact: bool  # one of them is true; otherwise none may be
    statements: list[Statement]  # that say this, and no more


def one_hot_rows(module: Module, excluded: Container[Var]) -> list[Row]:
    """The exact ones come first. Rows may overlap."""
    exact: list[Row] = []
    at_most_one: dict[frozenset[Var], Row] = {}
    at_least_one: list[Row] = []
    sums: list[Statement] = constraints(module, EQ, LE)
    for statement in sums:
        sign = _sign_of_count(statement)
        if sign and not has_any(statement.inputs, excluded):
            row = Row(statement.inputs, statement.op is EQ, [statement])
            if row.is_exact:
                exact.append(row)
            elif sign > 0:
                at_most_one[frozenset(row.flags)] = row
            else:
                at_least_one.append(row)
    conflicts = _conflicts(module)
    if at_most_one or conflicts:  # or no clause can be half of an exact row
        at_least_one += _covering_clauses(module, excluded)
    for cover in at_least_one:
        counted = at_most_one.pop(frozenset(cover.flags), None)
        if exclusions := counted.statements if counted else _pairwise(cover.flags, conflicts):
            exact.append(Row(cover.flags, True, cover.statements + exclusions))
    return exact + list(at_most_one.values())


def _sign_of_count(statement: Statement) -> int:
    """1 for `sum(flags) - 1`, -1 for its negative, and otherwise 0."""
    form: Sum = statement.args.form
    if len(form.variables) < FEWEST_FLAGS or abs(form.constant) != 1 or statement.role is not Role.SOFT:
        return 0
    is_count = form.coefficients.count(-form.constant) == len(form.variables) and are_flags(form.variables)
    return -form.constant if is_count else 0


def _covering_clauses(module: Module, excluded: Container[Var]) -> Iterator[Row]:
    meanings = meanings_of(module)
    clauses: list[Statement] = meanings.clauses
    for clause in clauses:
        literals: Literals = clause.args.literals
        if not literals.negative and len(literals.positive) == len(clause.inputs):
            flags = _flattened(clause.inputs, meanings)
            if len(flags) >= FEWEST_FLAGS and not has_any(flags, excluded) and are_flags(flags):
                yield Row(flags, False, [clause])


def _flattened(flags: Flags, meanings: Meanings) -> Flags:
    """With the literals of the disjunctions among them, as a union of many sets has them."""
    plain: list[Var] = []
    pending, seen = list(flags[::-1]), set(flags)
    while pending:
        flag = pending.pop()
        meaning = meanings.of.get(flag)
        if meaning and meaning.op is CLAUSE and meaning.args.literals.positive == meaning.inputs:
            pending += [part for part in meaning.inputs[::-1] if part not in seen]
            seen.update(meaning.inputs)
        else:
            plain.append(flag)
    return tuple(plain)


def _conflicts(module: Module) -> dict[Flags, Statement]:
    """The clauses `not a \\/ not b`."""
    clauses: list[Statement] = meanings_of(module).clauses
    return {each.inputs: each for each in clauses if len(each.inputs) == 2 == len(each.args.literals.negative)}


def _pairwise(flags: Flags, conflicts: dict[Flags, Statement]) -> list[Statement]:
    """A clause for each two of the flags, or nothing if one is missing."""
    found = []
    for one, other in combinations(flags, 2):
        clause = conflicts.get((one, other)) or conflicts.get((other, one))
        if clause is None:
            return []
        found.append(clause)
    return found
