"""What `exclusions` and `colouring` share: groups of decisions, any two of which are in conflict."""

from collections.abc import Sequence

from fzncc.ir.module import Module
from fzncc.ir.statement import Role
from fzncc.ir.terms import Ints, Var, Vars
from fzncc.passes.analysis.graph import all_but_definitions

FEWEST_ITEMS = 20  # exact search settles a smaller problem at once
LEAST_SHARE = 0.9  # of the constraints; the specialists see no others
MOST_PAIRS = 10_000_000  # of members of a group; the specialists list them, at 16 bytes each


def are_most_constraints(module: Module, groups: Sequence[Vars]) -> bool:
    """Do the groups make up nearly all of the constraints, and fit in memory as pairs?"""
    count = sum([each.role is not Role.STRUCTURE for each in all_but_definitions(module)])
    return len(groups) >= max(1, LEAST_SHARE * count) and sum([len(group) ** 2 for group in groups]) <= 2 * MOST_PAIRS


def sizes_and_members(items: Sequence[Var], groups: Sequence[Vars]) -> tuple[Ints, Ints]:
    places = {var: place for place, var in enumerate(items)}
    return tuple(map(len, groups)), tuple([places[var] for group in groups for var in group])
