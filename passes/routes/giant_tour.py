"""Writes routes as one circuit, which passes a copy of the depot between each two of them.

Customers are the first nodes. If all vehicles are alike, a copy for each route follows. Otherwise each vehicle has a
start and an end, and each node has the number of its vehicle.
"""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from fzncc.ir.domain import Domain
from fzncc.ir.ops.access import ELEMENT
from fzncc.ir.ops.linear import EQ
from fzncc.ir.ops.logic import AND, IN
from fzncc.ir.ops.permutations import CIRCUIT, INVERSE
from fzncc.ir.statement import Statement
from fzncc.ir.terms import Literals, Sum, Term, Terms, Type, Var
from fzncc.passes.editing import Rewrite

DEPOT = -1


class Arc(NamedTuple):
    """Between two customers, which count from 0, or the `DEPOT`. From the depot to itself, it is an empty route."""

    tail: int
    head: int
    vehicle: int


class GiantTour:
    def __init__(self, rewrite: Rewrite, customers: int, arcs: Collection[Arc], routes: int) -> None:
        """Where all arcs have the vehicle 0, that drives all the routes. Otherwise each vehicle drives one."""
        self.rewrite, self.customers, self.arcs, self.routes = rewrite, customers, arcs, routes
        self.has_vehicles = any(arc.vehicle for arc in arcs)
        self.size = customers + routes * (2 if self.has_vehicles else 1)
        self._tests: dict[tuple[Term, int], Term] = {}
        successors = list(self._links("next", [(arc.tail, arc.head, arc.vehicle) for arc in arcs]))
        for vehicle in range(routes if self.has_vehicles else 0):
            successors.append(self.starts((vehicle + 1) % routes).low)
        self.successors = tuple(successors)
        rewrite.require(CIRCUIT, self.successors, 0)
        self.vehicles = self._label_nodes() if self.has_vehicles else ()

    def starts(self, vehicle: int) -> Domain:
        first = self.customers + vehicle
        return Domain.between(first, first if self.has_vehicles else self.size - 1)

    def ends(self, vehicle: int) -> Domain:
        return self.starts(vehicle).shifted(self.routes if self.has_vehicles else 0)

    def _links(self, stem: str, arcs: Iterable[tuple[int, int, int]]) -> Terms:
        named: list[set[tuple[int, int]]] = [set() for _ in range(self.customers + self.routes)]
        for own, other, vehicle in arcs:
            for node in self.starts(vehicle) if own == DEPOT else (own,):
                named[node].update(self.ends(vehicle).ranges if other == DEPOT else [(other, other)])
        return tuple([self.rewrite.module.fresh(stem, Type.INT, Domain.covering(each)) for each in named])

    def _label_nodes(self) -> Terms:
        serving: list[set[int]] = [set() for _ in range(self.customers)]
        for arc in self.arcs:
            if arc.tail != DEPOT:
                serving[arc.tail].add(arc.vehicle)
        labels = [self.rewrite.module.fresh("vehicle", Type.INT, Domain.of(each)) for each in serving]
        vehicles = (*labels, *range(self.routes), *range(self.routes))
        for node in range(self.customers + self.routes):
            args = self.successors[node], 0, vehicles
            self.rewrite.statements.append(Statement(ELEMENT, args, (vehicles[node],), line=self.rewrite.line))
        return vehicles

    @cached_property
    def _predecessors(self) -> Terms:
        predecessors = self._links("previous", [(arc.head, arc.tail, 0) for arc in self.arcs])
        self.rewrite.require(INVERSE, self.successors, predecessors, 0, 0)
        return predecessors

    def _equals(self, term: Term, value: int) -> Term:
        if (term, value) not in self._tests:
            self._tests[term, value] = self.rewrite.value(EQ, Sum.of([(1, term)], -value))
        return self._tests[term, value]

    def follows(self, tail: int, head: int) -> Term:
        """Does the second customer come right after the first?"""
        return self._equals(self.successors[tail], head)

    def serves(self, customer: int, vehicle: int) -> Term:
        return self._equals(self.vehicles[customer], vehicle) if self.has_vehicles else 1

    def define(self, flag: Var, arc: Arc) -> None:
        """As whether the arc is driven."""
        state = self.rewrite.state
        if arc.head == DEPOT:
            state(flag, IN, self.successors[arc.tail], self.ends(arc.vehicle))
        elif arc.tail == DEPOT and not self.starts(arc.vehicle).is_fixed:
            state(flag, IN, self._predecessors[arc.head], self.starts(arc.vehicle))
        elif arc.tail == DEPOT or not self.has_vehicles:
            tail = self.starts(arc.vehicle).low if arc.tail == DEPOT else arc.tail
            state(flag, EQ, Sum.of([(1, self.successors[tail])], -arc.head))
        else:
            state(flag, AND, Literals((self.follows(arc.tail, arc.head), self.serves(arc.tail, arc.vehicle))))

    def start_on(self, driven: Collection[Arc]) -> None:
        """Pass a warm start on to the successors."""
        head_of = {arc.tail: arc.head for arc in driven}
        firsts = [arc for arc in driven if arc.tail == DEPOT and arc.head != DEPOT]
        first_of = {arc.vehicle if self.has_vehicles else route: arc.head for route, arc in enumerate(firsts)}
        for route in range(self.routes if driven else 0):
            end = self.ends(route).low if self.has_vehicles else self.customers + (route + 1) % self.routes
            node, head = self.customers + route, first_of.get(route, DEPOT)
            while node != DEPOT:
                link, value = self.successors[node], end if head == DEPOT else head
                if isinstance(link, Var) and value in link.domain:
                    self.rewrite.module.start[link] = value
                node, head = head, head_of.pop(head, DEPOT) if head != DEPOT else DEPOT
