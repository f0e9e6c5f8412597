"""Joins a `subcircuit` for each vehicle into one circuit, where each customer is in exactly one of them.

All must pass the same depot, unless they are empty. Each vehicle's successors are then computed from the circuit.
"""

from fzncc.ir.domain import Domain
from fzncc.ir.module import Module, Remark
from fzncc.ir.ops.access import ELEMENT, LOOKUP
from fzncc.ir.ops.linear import EQ, LE
from fzncc.ir.ops.logic import CLAUSE
from fzncc.ir.ops.permutations import SUBCIRCUIT
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Term, Var, are_distinct_variables, domain_of
from fzncc.passes.analysis.conditions import Condition, conditions_of
from fzncc.passes.analysis.graph import constraints, shared_truths
from fzncc.passes.analysis.meanings import literals_of, meanings_of
from fzncc.passes.analysis.tested_sums import tested_sum
from fzncc.passes.editing import Rewrite, stand_in
from fzncc.passes.routes.degrees import FEWEST_CUSTOMERS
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
        if len(tours) > 1 and is_free:
            fleet = _Fleet(module, tours)
            if cause := fleet.obstacle():
                text = f"these subcircuits are nearly the routes of a fleet, but {cause}"
                module.note(Remark(tours[0].line, text, advice="Write one `circuit`, with copies of the depot."))
            else:
                return fleet.join()  # the others wait for the next round, since this may have changed them
    return None


class _Fleet:
    def __init__(self, module: Module, tours: list[Statement]) -> None:
        self.module, self.tours, self.first = module, tours, tours[0].args.first
        self.conditions = conditions_of(module)
        # For each node and vehicle, the successor, and the condition that the vehicle passes the node by.
        self.links = list(zip(*[tour.args.successors for tour in tours], strict=True))
        self.idle = [[self._loop(link, node) for link in links] for node, links in enumerate(self.links)]
        self.subjects = {each.subject for row in self.idle for each in row if each}
        self.depots = [node for node in range(len(self.links)) if not self._is_visited_once(node)]

    def _loop(self, link: Term, node: int) -> Condition | None:
        own = self.first + node
        return _cut(self.conditions.lying_in(link, Domain.between(own, own))) if isinstance(link, Var) else None

    def obstacle(self) -> str | None:
        if len(self.depots) != 1:
            return "no constraint says of each node but the depot that exactly one of them visits it"
        if not all(map(self._needs_the_depot, range(len(self.tours)))):
            return "no constraint says that a vehicle which visits a customer also visits the depot"
        return None

    def _tests(self, idle: Condition) -> dict[Var, bool]:
        """The Booleans that say whether a vehicle passes a node by, each with the truth that it has then."""
        found = {}
        for var in (idle.subject[0], *self._offsets_of(idle.subject[0])):
            for statement in self.module.uses(var):
                own = _cut(self.conditions.of_predicate(statement)) if statement.is_reified else None
                if own in (idle, Condition(idle.subject, idle.subject[0].domain - idle.values)):
                    found[statement.outputs[0]] = own == idle
        return found

    def _offsets_of(self, var: Var) -> list[Var]:
        near = [other for each in self.module.uses(var) if len(each.inputs) == 2 for other in each.inputs]
        return [other for other in near if other is not var and self.conditions.affine.of(other).variables == (var,)]

    def _is_visited_once(self, node: int) -> bool:
        """By a sum of the visits, or by a variable for the vehicle whose values they stand for."""
        links, idle = self.links[node], [each for each in self.idle[node] if each]
        if not idle or any(not isinstance(link, Var) and link != self.first + node for link in links):
            return False
        tests = [self._tests(each) for each in idle]
        for statement in self.module.uses_of_any(tests[0]):
            if statement.op is EQ and statement.must_hold and self._counts_one_visit(statement, idle):
                return True
        labels = [self._vehicle_values(own) for own in tests]
        subjects = {label.subject for label in labels if label}
        if None in labels or len(subjects) != 1:
            return False
        (label,), sizes = subjects.pop(), sum([each.values.size for each in labels if each])
        return sizes == label.domain.size == Domain.covering([r for e in labels if e for r in e.values.ranges]).size

    def _counts_one_visit(self, equation: Statement, idle: list[Condition]) -> bool:
        rises = self._rises(equation, idle)
        if rises is None or None in rises[1]:
            return False
        total_if_idle, weights = rises[0], set(rises[1])
        return len(weights) == 1 and total_if_idle != 0 and weights == {-total_if_idle}

    def _rises(self, statement: Statement, idle: list[Condition]) -> tuple[int, list[int | None]] | None:
        """Of a sum of only these tests: its value where all are idle, and what each visit adds to that."""
        tests, rest = tested_sum(statement.args.form, self.conditions)
        total, rises = rest.constant, list[int | None]()
        for subject, values in idle:
            rise = None
            for weight, _, passing in tests.pop(subject, ()):
                passing &= subject[0].domain
                if passing not in (values, subject[0].domain - values):
                    return None
                total += weight * (passing == values)
                rise = (rise or 0) + (-weight if passing == values else weight)
            rises.append(rise)
        return None if tests or rest.variables else (total, rises)

    def _vehicle_values(self, tests: dict[Var, bool]) -> Condition | None:
        """The values of another variable for which the vehicle visits the node."""
        for flag, sign in tests.items():
            twins = [(statement, not sign) for statement in shared_truths(self.module).get(flag, ())]
            for statement in self.module.uses(flag):
                form = statement.args.form if statement.op is EQ and statement.must_hold else None
                if form and (*form.coefficients, form.constant) in ((1, 1, -1), (-1, -1, 1)):
                    opposite = meanings_of(self.module).of.get(form.without(flag).variables[0])
                    twins += [(opposite, sign)] if opposite else []
            for twin, truth in twins:
                found = _cut(self.conditions.of_predicate(twin))
                if found and found.subject not in self.subjects:
                    return found if truth else Condition(found.subject, found.subject[0].domain - found.values)
        return None

    def _needs_the_depot(self, vehicle: int) -> bool:
        (depot,) = self.depots
        at_home = self.idle[depot][vehicle]
        if self.first + depot not in domain_of(self.links[depot][vehicle]):
            return True
        idle = [row[vehicle] for node, row in enumerate(self.idle) if node != depot]
        unproven = [each for each in idle if each]
        tests = self._tests(at_home) if at_home else {}
        for statement in self.module.uses_of_any(tests):
            if statement.op is LE and statement.must_hold and at_home:
                others = [each for each in idle if each]
                total, rises = self._rises(statement, [at_home, *others]) or (0, [])
                if rises and min([rise or 0 for rise in rises[1:]]) >= 0:
                    proven = [each for each, rise in zip(others, rises[1:], strict=True) if total + (rise or 0) > 0]
                    unproven = [each for each in unproven if each not in proven]
            elif statement.op is CLAUSE and statement.must_hold and len(literals := literals_of(statement)) == 2:
                for (flag, sign), other in (literals, literals[::-1]):
                    if tests.get(flag) == (not sign):
                        parts = [
                            _cut(self.conditions.of(part)) for part in meanings_of(self.module).conjuncts(other, None)
                        ]
                        unproven = [each for each in unproven if each not in parts]
        return not unproven

    def join(self) -> None:
        (depot,), module = self.depots, self.module
        nodes = [node for node in range(len(self.links)) if node != depot]
        number_of = {node: number for number, node in enumerate(nodes)} | {depot: DEPOT}
        arcs = [
            Arc(number_of[node], number_of[value - self.first], vehicle)
            for node, links in enumerate(self.links)
            for vehicle, link in enumerate(links)
            for value in domain_of(link) & Domain.between(self.first, self.first + len(nodes))
            if value != self.first + node or node == depot
        ]
        if {(arc.tail, arc.vehicle * (arc.tail == DEPOT)) for arc in arcs} != {
            *[(number, 0) for number in range(len(nodes))],
            *[(DEPOT, vehicle) for vehicle in range(len(self.tours))],
        }:
            return  # a node has no successor, so there is no solution
        rewrite = Rewrite(module, Role.SOFT)
        rewrite.line = self.tours[0].line
        tour = GiantTour(rewrite, len(nodes), arcs, len(self.tours))
        tour.start_on([arc for arc in arcs if self._starts_on(arc, nodes, depot)])
        values = (*[self.first + node for node in nodes], *[self.first + depot] * (2 * len(self.tours)))
        for vehicle, link in enumerate(self.links[depot]):
            args = tour.successors[tour.starts(vehicle).low], 0, values
            rewrite.statements.append(Statement(LOOKUP, args, (link,), line=rewrite.line))
        for customer, node in enumerate(nodes):
            onward = rewrite.value(LOOKUP, tour.successors[customer], 0, values)
            for vehicle, link in enumerate(self.links[node]):
                if isinstance(link, Var):
                    rewrite.state(link, ELEMENT, tour.serves(customer, vehicle), 0, (self.first + node, onward))
        rewrite.remove(self.tours)
        stand_in(module, {link: self.tours[0].inputs for link in tour.successors if isinstance(link, Var)})
        apply_and_tidy(rewrite)

    def _starts_on(self, arc: Arc, nodes: list[int], depot: int) -> bool:
        tail, head = (depot if number == DEPOT else nodes[number] for number in arc[:2])
        form = self.conditions.affine.of(self.links[tail][arc.vehicle])
        start = self.module.start.get(form.variables[0]) if len(form.variables) == 1 else None
        return start is not None and form.coefficients[0] * start + form.constant == self.first + head


def _cut(condition: Condition | None) -> Condition | None:
    """To the domain of its subject, if that is one variable. Equal conditions then compare equal."""
    if condition is None or len(condition.subject) != 1:
        return None
    return Condition(condition.subject, condition.subject[0].domain & condition.values)
