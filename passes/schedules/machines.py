"""Gathers pairs of tasks that must not overlap into machines: cliques, in which every two are such a pair."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import NamedTuple

from fzncc.ir.ops.linear import EQ, NE
from fzncc.ir.terms import Sum, Var
from fzncc.passes.schedules.orderings import Pair
from fzncc.passes.schedules.resources import MOST_MACHINES, Resource, Use
from fzncc.passes.schedules.timeline import Condition, Presence, Task, Timeline

NOTHING = Sum((), ())


class Seat(NamedTuple):
    """A task on one machine. The lag between two is the first's `reach`, the second's `approach` and a constant."""

    task: Var
    reach: Sum
    approach: Sum  # the duration, where the decision is the task's end
    presence: Presence


class Machine(NamedTuple):
    resource: Resource
    edges: list[tuple[int, int]]  # between its seats
    is_whole: bool  # no seat outside conflicts with most of those inside


class Conflicts:
    """The graph of seats that exclude each other. `ordered` says of two tasks that precedences keep them apart."""

    def __init__(self, pairs: list[Pair], timeline: Timeline, ordered: Callable[[Var, Var], bool]) -> None:
        self.definitions, self.ordered = timeline.definitions, ordered
        self.numbers: dict[Seat, int] = {}
        self.lags: defaultdict[int, dict[int, int]] = defaultdict(dict)  # the constants, from seat to seat
        self.company = Counter(
            (task, var) for pair in pairs for var in self.subjects(pair) for task in (pair.first, pair.second)
        )
        self.edges = [(pair, self.join(pair)) for pair in pairs]
        self.seats = list(self.numbers)

    def machine_choices(self, pair: Pair) -> tuple[Var, ...]:
        """The two variables that must be equal for the pair to be kept apart, if that is its condition."""
        if len(pair.apart) != 1:
            return ()
        var, value, equal = pair.apart[0]
        definition = self.definitions.get(var)
        if definition and value in (0, 1) and definition.op is (EQ if value == equal else NE):
            form = definition.args.form
            coefficients, variables, constant = form.coefficients, form.variables, form.constant
            if sorted(coefficients) == [-1, 1] and not constant and variables[0].domain.size <= MOST_MACHINES:
                return tuple(variables)
        return ()

    def subjects(self, pair: Pair) -> tuple[Var, ...]:
        conditions = self.machine_choices(pair) or tuple([condition.var for condition in pair.apart])
        return conditions + pair.lead.variables + pair.trail.variables

    def lean(self, var: Var, task: Task, other: Task) -> int:
        """A variable belongs to the task that it is most often seen with. Positive if that is the other one."""
        return self.company[other, var] - self.company[task, var]

    def shares(self, lag: Sum, task: Task, other: Task) -> tuple[Sum, Sum]:
        """The reach of a task and the approach of the one after it."""
        if not lag.variables:
            return NOTHING, NOTHING
        terms: tuple[list[tuple[int, Var]], ...] = [], []
        for coefficient, var in lag.items():
            terms[self.lean(var, task, other) > 0].append((coefficient, var))
        return Sum.of(terms[0]), Sum.of(terms[1])

    def presences(self, pair: Pair) -> Iterator[tuple[Presence, Presence]]:
        """The ways for both tasks to be on one machine."""
        ways = [pair.apart]
        if choices := self.machine_choices(pair):
            common = choices[0].domain & choices[1].domain
            ways = [tuple([Condition(var, value) for var in choices]) for value in common]
        for way in ways:
            sides: tuple[list[Condition], list[Condition]] = [], []
            for condition in way:
                lean = self.lean(condition.var, pair.first, pair.second)
                sides[lean > 0 if lean else bool(sides[0])].append(condition)
            yield tuple(sides[0]), tuple(sides[1])

    def join(self, pair: Pair) -> list[tuple[int, int]] | None:
        """Add the edges that together say what the pair says. None if that cannot be done."""
        if not (pair.first and pair.second and _takes_time(pair.lead) and _takes_time(pair.trail)):
            return None
        first_reach, second_approach = self.shares(pair.lead, pair.first, pair.second)
        second_reach, first_approach = self.shares(pair.trail, pair.second, pair.first)
        edges = []
        for one, other in self.presences(pair):
            first = self.number(Seat(pair.first, first_reach, first_approach, one))
            second = self.number(Seat(pair.second, second_reach, second_approach, other))
            lead = self.lags[first].setdefault(second, pair.lead.constant)
            trail = self.lags[second].setdefault(first, pair.trail.constant)
            if (lead, trail) != (pair.lead.constant, pair.trail.constant):
                return None
            edges.append((min(first, second), max(first, second)))
        return edges

    def number(self, seat: Seat) -> int:
        return self.numbers.setdefault(seat, len(self.numbers))

    def machines(self) -> Iterator[Machine]:
        """A greedy cover of the edges. It leaves a seat when that yields only small cliques."""
        uncovered = {seat: dict.fromkeys(lags) for seat, lags in self.lags.items()}
        for pivot, open_edges in uncovered.items():
            while open_edges:
                clique = self.clique_around(pivot, uncovered)
                if len(clique) < 3 and len(open_edges) > 1:
                    break
                edges = [(a, b) for a, b in combinations(clique, 2) if b in self.lags[a]]
                for a, b in edges:
                    uncovered[a].pop(b, None)
                    uncovered[b].pop(a, None)
                inside = set(clique)
                contacts = Counter(other for seat in clique for other in self.lags[seat] if other not in inside)
                is_whole = all(2 * count <= len(clique) for count in contacts.values())
                yield Machine(self.resource(clique), edges, is_whole)

    def clique_around(self, pivot: int, uncovered: dict[int, dict[int, None]]) -> list[int]:
        """The second seat's neighbours are tried too, since the pivot has no edge to the other steps of its job."""
        clique, seats = [pivot], self.seats
        for candidate in uncovered[pivot] | uncovered[next(iter(uncovered[pivot]))]:
            task, lags = seats[candidate].task, self.lags[candidate]
            if candidate != pivot and all(seat in lags or self.ordered(task, seats[seat].task) for seat in clique):
                clique.append(candidate)
        return sorted(clique)

    def resource(self, clique: list[int]) -> Resource:
        """A task's duration is its least lag to another, or from another, and the rest of a lag is setup time."""
        lags = {(a, b): self.lags[a][b] for a in clique for b in clique if b in self.lags[a]}
        after = {a: min(lags[a, b] for b in clique if (a, b) in lags) for a in clique}
        before = dict.fromkeys(clique, 0)
        if any(lag != after[a] for (a, _), lag in lags.items()):
            into = {b: lag for (_, b), lag in lags.items()}
            if all(lag == into[b] for (_, b), lag in lags.items()):
                after, before = before, into
        uses = []
        for number in clique:
            task, reach, approach, presence = self.seats[number]
            duration = Sum.of([*reach.items(), *approach.items()], before[number] + after[number])
            uses.append(Use(task, approach.shifted(before[number]).scaled(-1), duration, presence or 1))
        if all(lag == after[a] + before[b] for (a, b), lag in lags.items()):
            return Resource(1, uses)
        return Resource(1, uses, [lags.get((a, b), 0) - after[a] - before[b] for a in clique for b in clique])

    def split(self, machines: list[Machine]) -> tuple[list[Pair], list[Pair]]:
        """The pairs that the machines say all of, and the others."""
        covered = {edge for machine in machines for edge in machine.edges}
        parts: tuple[list[Pair], list[Pair]] = [], []
        for pair, edges in self.edges:
            parts[edges is None or not covered.issuperset(edges)].append(pair)
        return parts


def _takes_time(lag: Sum) -> bool:
    low, high = lag.bounds()
    return max(low, lag.constant) >= 0 and high > 0
