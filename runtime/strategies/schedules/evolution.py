"""The least makespan on renewable resources: a population of task lists, each decoded and then justified."""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.elite import Elite
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy, dispatch, move_in_list, reverse
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import Specialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real, clamp
from cython.cimports.libc.math import pow, sqrt

FIRST_EPOCH = cython.declare(Int, 600_000_000)  # in work; each one starts afresh, and is longer than the last
LARGEST_POPULATION = cython.declare(Int, 400)
POPULATION_FACTOR = cython.declare(Real, 0.35)
MOST_MUTATIONS = cython.declare(Int, 3)
REACH = cython.declare(Int, 20)  # of a mutation, in positions of the list
MISSED = cython.declare(Int, 1 << 52)  # added to the cost of a schedule that misses a window or a lag


@cython.final
@cython.cclass
class Evolution(Specialist):
    elite: Elite
    child: Ints  # its starts and then its list, as a row of the elite
    record: Int  # the least cost so far
    epoch: Int
    spent: Int  # in this epoch
    spacing: Int  # between members, when the epoch begins

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "task lists", share)
        self.elite = Elite(self.engine, self.count, 2 * self.count, LARGEST_POPULATION)
        self.child = self.memory.zeros(2 * self.count)
        self.starts, self.order = self.child, self.child + self.count
        self.record, self.epoch = FAR, FIRST_EPOCH
        self.elite.restart(2)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        walk: Walk = self.walk
        if not self.find_modes():
            return 0
        if walk.best.version != self.seen_version:
            self.adopt_best()
        while not self.retired and walk.next_iteration():
            began = self.engine.work
            if self.elite.is_full():
                self.breed()
            else:
                self.seed()
            self.assess()
            self.count_work(self.engine.work - began)
        return 0

    @cython.cfunc
    def adopt_best(self) -> cython.void:
        self.seen_version = self.walk.best.version
        self.tasks.present_starts(self.starts)
        self.list_by_time(self.starts)
        self.assess()

    @cython.cfunc
    def count_work(self, work: Int) -> cython.void:
        if not self.spent:
            # The more children an epoch has time for, the larger a population it can bring to converge.
            size = cython.cast(Int, POPULATION_FACTOR * sqrt(self.epoch // (work + 1)))
            self.elite.capacity = min(self.elite.limit, max(4, size))
        self.spent += work
        if self.spent > self.epoch:
            self.epoch, self.spent, self.spacing = 2 * self.epoch, 0, 0
            self.elite.restart(2)

    @cython.cfunc
    def seed(self) -> cython.void:
        if self.elite.size == 1 and self.tasks.has_cycles:
            self.list_by_number()
        elif self.elite.size % 4 == 1:
            self.list_by_demand()
        else:
            self.list_by_urgency(self.random.below(60) if self.elite.size else 0)

    @cython.cfunc
    def list_by_demand(self) -> cython.void:
        """Where precedences are few, tasks pack best if those that take most of a resource go first."""
        tasks: Tasks = self.tasks
        priorities = self.scratch + self.count
        weight: Real = self.random.uniform() if self.elite.size > 1 else 0
        for task in range(self.count):
            demand: Real = 0
            for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
                use = tasks.uses.items[i]
                share: Real = self.values[tasks.usages[use]]
                share /= max(1, self.values[tasks.capacities[tasks.resources[use]]])
                demand += min(share, 1.0) * pow(max(1, self.values[tasks.durations[use]]), weight)
            priorities[task] = cython.cast(Int, 1000 * demand)
        dispatch(tasks, self.order, priorities, self.scratch)

    @cython.cfunc
    def breed(self) -> cython.void:
        first = self.elite.draw(-1)
        self.cross(self.elite.row(first) + self.count, self.elite.row(self.elite.draw(first)) + self.count)
        for _ in range(self.random.below(MOST_MUTATIONS + 1)):
            source = self.random.below(self.count)
            target = clamp(source + self.random.between(-REACH, REACH), 0, self.count - 1)
            move_in_list(self.tasks, self.order, source, target, False, self.scratch)

    @cython.cfunc
    def cross(self, outer: Ints, inner: Ints) -> cython.void:
        """The beginning of one list, then a stretch in the other's order, and the rest in the first one's again."""
        one, other = self.random.below(self.count + 1), self.random.below(self.count + 1)
        listed = self.scratch
        for task in range(self.count):
            listed[task] = False
        self.extend(outer, 0, min(one, other))
        self.extend(inner, min(one, other), max(one, other))
        self.extend(outer, max(one, other), self.count)

    @cython.cfunc
    def extend(self, parent: Ints, position: Int, end: Int) -> cython.void:
        listed = self.scratch
        while position < end:
            task = parent[0]
            parent += 1
            if not listed[task]:
                listed[task], self.order[position] = True, task
                position += 1

    @cython.cfunc
    def assess(self) -> cython.void:
        cost = self.note(self.decode_early())
        if cost < MISSED // 2 or not self.tasks.has_cycles:
            cost = self.note(self.justify())
        self.forward.sort(self.order, self.starts)
        if self.elite.is_full() and not self.spacing:
            self.spacing = max(1, self.elite.spread() // 5)
        left: Real = 1 - cython.cast(Real, self.spent) / self.epoch
        self.elite.offer(self.child, cost, cython.cast(Int, self.spacing * left))

    @cython.cfunc
    def note(self, shortfall: Int) -> Int:
        """The cost of the decoded schedule. One that beats the record goes to the walk."""
        cost = MISSED + shortfall if shortfall else self.tasks.makespan(self.starts)
        if cost < self.record and (self.submit() or shortfall):
            self.record, self.refusals = cost, 0
        return cost
