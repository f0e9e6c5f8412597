"""What the passes found out about a choice of a subset, or of colours, for the strategies that search it."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from fzncc.ir.operation import declare
from fzncc.ir.structure import Column, Structure
from fzncc.ir.terms import Ints, Terms


class Facilities(NamedTuple):
    """Some sites are opened, and each client is served by the nearest of them."""

    values: Annotated[Ints, Column("site", "value")]  # by which the decisions name it
    flags: Annotated[Terms, Column("site", "flag", default=0)]  # the decision that opens it, if there is one
    open_values: Annotated[Ints, Column("site", "when_open", default=1)]  # of that decision
    costs: Annotated[Ints, Column("site", "cost", default=0)]
    sizes: Annotated[Ints, Column("site", "size", default=1)]

    servers: Annotated[Terms, Column("client", "server", default=0)]  # the decision that names its site, if any
    distances: Annotated[Ints, Column("client", "distances", is_list=True)]  # its cost at each site

    listed: Annotated[Terms, Column("place", "site")]  # decisions that each name an open site

    budget: int  # for the sizes of the open sites
    is_spent: int  # whether they must add up to just that
    serves_by_place: int  # whether a server names a place in `listed`, counting from 1, and not a site


class Exclusions(NamedTuple):
    """The heaviest subset that has at most one item of each group: an independent set, a clique or a set packing."""

    items: Annotated[Terms, Column("item", "decision")]
    chosen_values: Annotated[Ints, Column("item", "when_chosen", default=1)]
    weights: Annotated[Ints, Column("item", "weight", default=1)]

    sizes: Annotated[Ints, Column("group", "size", default=2)]
    members: Annotated[Ints, Column("group", "members", is_list=True, refers_to="items")]


class Colouring(NamedTuple):
    """The vertices of each group have different colours."""

    items: Annotated[Terms, Column("vertex", "colour")]

    sizes: Annotated[Ints, Column("group", "size", default=2)]
    members: Annotated[Ints, Column("group", "members", is_list=True, refers_to="items")]

    counts_colours: int  # whether the objective is the number of colours, and not the highest one


class FacilitiesOperation(Structure):
    name = "facilities"
    Operands = Facilities

    def list_lengths(self, args: Facilities, operand: str) -> Sequence[int]:
        return [len(args.values)] * len(args.servers)

    def flaw(self, args: Facilities) -> str | None:
        is_whole = len(args.distances) == len(args.values) * len(args.servers)
        return super().flaw(args) or (None if is_whole else "each client needs a distance to each site")


class GroupedStructure(Structure):
    def list_lengths(self, args: Any, operand: str) -> Sequence[int]:
        return list(args.sizes)

    def flaw(self, args: Any) -> str | None:
        if sum(args.sizes) != len(args.members) or min(args.sizes, default=0) < 0:
            return "each group needs as many members as its size says"
        if args.members and not 0 <= min(args.members) <= max(args.members) < len(args.items):
            return "a group has a member that does not exist"
        return super().flaw(args)


class ExclusionsOperation(GroupedStructure):
    name = "exclusions"
    Operands = Exclusions


class ColouringOperation(GroupedStructure):
    name = "colouring"
    Operands = Colouring


FACILITIES = declare(FacilitiesOperation)
EXCLUSIONS = declare(ExclusionsOperation)
COLOURING = declare(ColouringOperation)
