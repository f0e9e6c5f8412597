"""A genetic algorithm on activity lists, for the least makespan on renewable resources (the RCPSP).

A child is a two-point crossover of two lists, with a few tasks moved. Its schedule comes from serial generation and
double justification. It then replaces the worst member, or a worse one that is much like it.

The search goes in *epochs*. Each starts with a new population, and lets the members come ever closer to each other.
"""

import cython
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.elite import ElitePool
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy, list_by_priority, move_in_list, reverse
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import ScheduleSpecialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Real, clamp
from cython.cimports.libc.math import pow, sqrt

FIRST_EPOCH = cython.declare(Int, 600_000_000)  # work, about 6 s; each later one is twice as long
POPULATION_FACTOR = cython.declare(Real, 0.35)  # times the root of an epoch's children: so many can just converge
SMALLEST_POPULATION = cython.declare(Int, 4)  # lists; with fewer, crossover has nothing to choose from
LARGEST_POPULATION = cython.declare(Int, 400)  # each child is compared with all of them
SPACING_DIVISOR = cython.declare(Int, 5)  # at first the members stay this part of their mean distance apart
MOST_MUTATIONS = cython.declare(Int, 3)  # of a child; justification undoes most single ones
MUTATION_REACH = cython.declare(Int, 20)  # positions in the list: about the tasks that could run at the same time
DEMAND_RULE_PERIOD = cython.declare(Int, 4)  # one first list in so many goes by demand, and the others by urgency
MOST_NOISE = cython.declare(Int, 60)  # percent of the priorities' range, so that the first lists differ

PRIORITY_RESOLUTION = cython.declare(Int, 1000)  # priorities are integers, and demands are fractions
INFEASIBLE = cython.declare(Int, 1 << 52)  # added to the cost of a schedule that misses a window or a lag


@cython.final
@cython.cclass
class GeneticSearch(ScheduleSpecialist):
    population: ElitePool
    child: Ints  # its starts and then its list, as a row of the population
    least_cost: Int  # so far
    epoch_length: Int  # in work
    epoch_work: Int  # so far
    spacing: Int  # between members, when the epoch begins

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "task lists", share)
        self.population = ElitePool(self.engine, self.count, 2 * self.count, LARGEST_POPULATION)
        self.child = self.memory.zeros(2 * self.count)
        self.starts, self.order = self.child, self.child + self.count
        self.least_cost, self.epoch_length = FAR, FIRST_EPOCH
        self.population.restart(2)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        walk: Walk = self.walk
        if not self.find_modes():
            return 0
        if walk.best.version != self.seen_version:
            self.adopt_best()
        while walk.next_iteration():
            work_before = self.engine.work
            if self.population.is_full():
                self.breed()
            else:
                self.make_first_list()
            self.assess()
            self.count_work(self.engine.work - work_before)
        return 0

    @cython.cfunc
    def adopt_best(self) -> cython.void:
        self.seen_version = self.walk.best.version
        self.tasks.read_starts(self.starts)
        self.list_by_time(self.starts)
        self.assess()

    @cython.cfunc
    def count_work(self, work: Int) -> cython.void:
        """The work of an epoch's first child decides the size of its population."""
        if not self.epoch_work:
            # The more children an epoch has time for, the larger a population it can bring to converge.
            size = cython.cast(Int, POPULATION_FACTOR * sqrt(self.epoch_length // (work + 1)))
            self.population.capacity = min(self.population.greatest_capacity, max(SMALLEST_POPULATION, size))
        self.epoch_work += work
        if self.epoch_work > self.epoch_length:
            self.epoch_length, self.epoch_work, self.spacing = 2 * self.epoch_length, 0, 0
            self.population.restart(2)

    @cython.cfunc
    def make_first_list(self) -> cython.void:
        """For a population that is not full yet, by one of several priority rules."""
        if self.population.size == 1 and self.tasks.has_cycles:
            self.list_by_number()
        elif self.population.size % DEMAND_RULE_PERIOD == 1:
            self.list_by_demand()
        else:
            self.list_by_urgency(self.random.below(MOST_NOISE) if self.population.size else 0)

    @cython.cfunc
    def list_by_demand(self) -> cython.void:
        """Where precedences are few, tasks pack best if those that take most of a resource go first."""
        tasks: Tasks = self.tasks
        priorities = self.scratch + self.count
        duration_exponent: Real = self.random.uniform() if self.population.size > 1 else 0
        for task in range(self.count):
            demand: Real = 0
            for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
                use = tasks.uses.items[i]
                share: Real = self.values[tasks.usages[use]]
                share /= max(1, self.values[tasks.capacities[tasks.resources[use]]])
                demand += min(share, 1.0) * pow(max(1, self.values[tasks.durations[use]]), duration_exponent)
            priorities[task] = cython.cast(Int, PRIORITY_RESOLUTION * demand)
        list_by_priority(tasks, self.order, priorities, self.scratch)

    @cython.cfunc
    def breed(self) -> cython.void:
        first = self.population.draw(-1)
        self.cross(
            self.population.row(first) + self.count, self.population.row(self.population.draw(first)) + self.count
        )
        for _ in range(self.random.below(MOST_MUTATIONS + 1)):
            source = self.random.below(self.count)
            target = clamp(source + self.random.between(-MUTATION_REACH, MUTATION_REACH), 0, self.count - 1)
            move_in_list(self.tasks, self.order, source, target, False, self.scratch)

    @cython.cfunc
    def cross(self, mother: Ints, father: Ints) -> cython.void:
        """The beginning of one list, then a stretch in the other's order, and the rest in the first one's again."""
        one_cut, other_cut = self.random.below(self.count + 1), self.random.below(self.count + 1)
        first_cut, second_cut = min(one_cut, other_cut), max(one_cut, other_cut)
        listed = self.scratch
        for task in range(self.count):
            listed[task] = False
        self.extend(mother, 0, first_cut)
        self.extend(father, first_cut, second_cut)
        self.extend(mother, second_cut, self.count)

    @cython.cfunc
    def extend(self, parent: Ints, position: Int, end: Int) -> cython.void:
        """Fill these positions of the child with the parent's first tasks that are not listed yet."""
        listed = self.scratch
        while position < end:
            task = parent[0]
            parent += 1
            if not listed[task]:
                listed[task], self.order[position] = True, task
                position += 1

    @cython.cfunc
    def assess(self) -> cython.void:
        """Schedule the child's list, rewrite the list in the order of that schedule, and offer it to the population."""
        cost = self.cost_of_schedule(self.generate_early())
        if cost < INFEASIBLE // 2 or not self.tasks.has_cycles:
            cost = self.cost_of_schedule(self.justify())
        self.forward.sort(self.order, self.starts)
        if self.population.is_full() and not self.spacing:
            self.spacing = max(1, self.population.mean_distance() // SPACING_DIVISOR)
        time_left: Real = 1 - cython.cast(Real, self.epoch_work) / self.epoch_length
        self.population.offer(self.child, cost, cython.cast(Int, self.spacing * time_left))

    @cython.cfunc
    def cost_of_schedule(self, shortfall: Int) -> Int:
        """The cost of the schedule in `starts`. One that is the best so far goes to the walk."""
        cost = INFEASIBLE + shortfall if shortfall else self.tasks.makespan(self.starts)
        if cost < self.least_cost and (self.submit() or shortfall):
            self.least_cost, self.refusals = cost, 0
        return cost
