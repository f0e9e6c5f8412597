"""Joins a `subcircuit` for each vehicle into one circuit, where each customer is in exactly one of them.

All must pass the same depot, unless they are empty. Each vehicle's successors are then computed from the circuit.
"""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.permutations import SUBCIRCUIT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Terms, Var, are_distinct_variables, domain_of
from fzncc.passes.analysis.affine import affine_forms
from fzncc.passes.analysis.graph import constraints
from fzncc.passes.editing import Rewrite, stand_in
from fzncc.passes.routes.degrees import FEWEST_CUSTOMERS
from fzncc.passes.routes.fleet_rules import FleetRules
from fzncc.passes.routes.giant_tour import DEPOT, Arc, GiantTour
from fzncc.passes.simplify.tidying import apply_and_tidy


def run(module: Module) -> None:
    fleets: dict[tuple[int, int], list[Statement]] = {}
    for tour in constraints(module, SUBCIRCUIT):
        if tour.role is Role.SOFT and len(tour.args.successors) > FEWEST_CUSTOMERS:
            fleets.setdefault((len(tour.args.successors), tour.args.first), []).append(tour)
    for tours in fleets.values():
        successors = tuple([var for tour in tours for var in tour.inputs])
        is_free = are_distinct_variables(successors) and set(module.searched).isdisjoint(successors)
        if len(tours) > 1 and is_free and (depot := _depot_of(module, tours)) is not None:
            _Joiner(module, tours, depot).join()
            return  # the others wait for the next round, since this may have changed them


def _links(tours: list[Statement]) -> list[Terms]:
    """The successors by node, and then by vehicle."""
    return list(zip(*[tour.args.successors for tour in tours], strict=True))


def _depot_of(module: Module, tours: list[Statement]) -> int | None:
    """None, with a remark, if the subcircuits are not the routes of a fleet."""
    rules = FleetRules(module, _links(tours), tours[0].args.first)
    depots = [node for node in range(len(rules.links)) if not rules.is_visited_once(node)]
    if len(depots) != 1:
        cause = "no constraint says of each node but the depot that exactly one of them visits it"
    elif not all(rules.passes_the_depot(vehicle, depots[0]) for vehicle in range(len(tours))):
        cause = "no constraint says that a vehicle which visits a customer also visits the depot"
    else:
        return depots[0]
    text = f"these subcircuits are nearly the routes of a fleet, but {cause}"
    module.note(Remark(tours[0].line, text, advice="Write one `circuit`, with copies of the depot."))
    return None


class _Joiner(Rewrite):
    def __init__(self, module: Module, tours: list[Statement], depot: int) -> None:
        super().__init__(module, Role.SOFT)
        self.tours, self.links, self.first, self.line = tours, _links(tours), tours[0].args.first, tours[0].line
        self.nodes = [node for node in range(len(self.links)) if node != depot] + [depot]  # so `DEPOT` is the last

    def join(self) -> None:
        customers, vehicles, arcs = len(self.nodes) - 1, len(self.tours), self._arcs()
        leaving = {(arc.tail, arc.vehicle if arc.tail == DEPOT else 0) for arc in arcs}
        if len(leaving) < customers + vehicles:
            return  # a node has no successor, so there is no solution
        tour = GiantTour(self, customers, arcs, vehicles)
        tour.start_on([arc for arc in arcs if self._starts_on(arc)])
        values = tuple([self.first + node for node in self.nodes + self.nodes[-1:] * (2 * vehicles - 1)])
        for vehicle, link in enumerate(self.links[self.nodes[DEPOT]]):
            args = tour.successors[tour.starts(vehicle).low], 0, values
            self.statements.append(Statement(LOOKUP, args, (link,), line=self.line))
        for customer, node in enumerate(self.nodes[:customers]):
            onward = self.value(LOOKUP, tour.successors[customer], 0, values)
            for vehicle, link in enumerate(self.links[node]):
                if isinstance(link, Var):
                    self.state(link, ELEMENT, tour.serves(customer, vehicle), 0, (self.first + node, onward))
        self.remove(self.tours)
        stand_in(self.module, {link: self.tours[0].inputs for link in tour.successors if isinstance(link, Var)})
        apply_and_tidy(self)

    def _arcs(self) -> list[Arc]:
        """Those that the domains allow. Only the depot may be its own successor, which is an empty route."""
        numbers = {self.first + node: number for number, node in enumerate(self.nodes[:-1])}
        numbers[self.first + self.nodes[DEPOT]] = DEPOT
        values = Domain.of(numbers)
        return [
            Arc(tail, numbers[value], vehicle)
            for tail in numbers.values()
            for vehicle, link in enumerate(self.links[self.nodes[tail]])
            for value in domain_of(link) & values
            if numbers[value] != tail or tail == DEPOT
        ]

    def _starts_on(self, arc: Arc) -> bool:
        """Does the warm start have it? That may be given for the successor less an offset."""
        form = affine_forms(self.module).of(self.links[self.nodes[arc.tail]][arc.vehicle])
        start = self.module.start.get(form.variables[0]) if len(form.variables) == 1 else None
        return start is not None and form.coefficients[0] * start + form.constant == self.first + self.nodes[arc.head]
