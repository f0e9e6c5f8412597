"""Tabu search on the sequences of machines, restarted by path relinking.

A *run* makes the best move that is not tabu, until it has not gained for a while. Its best schedule is offered to an
elite pool. Once that is full, each run starts halfway between two of its members.
"""

import cython
from cython.cimports.fzncc.runtime.invariants.invariant import suggestion
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.elite import ElitePool
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import ScheduleSpecialist
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.graph import DisjunctiveGraph
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.neighbourhood import BlockNeighbourhood
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.parameters import (
    FIRST_LIST_NOISE,
    FIRST_PATIENCE,
    FIRST_POOL,
    GENERATION_GROWTH,
    LARGEST_POOL,
    LONGEST_TENURE,
    MOST_PATIENCE,
    NEAREST_PART,
    PATH_PARTS,
    RUNS_PER_MEMBER,
    SHORTEST_TENURE,
    SPACING_DIVISOR,
    TRIES_AT_A_MACHINE,
)
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints


@cython.final
@cython.cclass
class MachineTabu(ScheduleSpecialist):
    graph: DisjunctiveGraph
    neighbourhood: BlockNeighbourhood
    elite: ElitePool
    is_flexible: Flag  # some task can change its machine
    has_started: Flag
    present_modes: Ints  # when the last turn ended
    submitted_makespan: Int  # the least that the walk has taken

    # Of this generation:
    runs: Int  # so far
    spacing: Int  # between the pool's members, when it was first full
    patience: Int  # iterations without a gain that end a run

    # Of this run:
    run_best: Ints  # the heads and then the modes, as a row of the pool
    run_makespan: Int  # of that schedule
    idle: Int  # iterations since it was found
    tenure: Int

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "machine tabu", share)
        self.graph = DisjunctiveGraph(tasks)
        self.neighbourhood, self.submitted_makespan = BlockNeighbourhood(self.graph), FAR
        self.elite = ElitePool(self.engine, self.count, self.count + modes.count, LARGEST_POOL)
        self.elite.restart(FIRST_POOL)
        self.patience = FIRST_PATIENCE * self.count
        self.run_best, self.present_modes = self.memory.zeros(self.elite.width), self.memory.zeros(modes.count)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        if not self.has_started:
            if not self.find_modes():
                return 0
            self.has_started = True
            self.learn_machines()
            self.begin_run()
        elif self.walk.best.version != self.seen_version:
            self.adopt_best()
        else:
            self.resume()
        while self.walk.next_iteration():
            self.iterate()
        self.submit_if_best()
        self.modes.save(self.present_modes)
        return 0

    @cython.cfunc
    def resume(self) -> cython.void:
        """Go on with the run, after other strategies have had the walk."""
        self.modes.load(self.present_modes)
        self.tasks.refresh()
        self.graph.build(self.graph.order)
        self.graph.update()

    @cython.cfunc
    def adopt_best(self) -> cython.void:
        """Another search found a better solution. Go on from it, unless this run is about to pass it."""
        self.seen_version = self.walk.best.version
        if self.idle < self.count and not self.runs:
            self.resume()
            return
        self.find_modes()
        self.tasks.read_starts(self.starts)
        self.list_by_time(self.starts)
        self.elite.offer(self.run_best, self.run_makespan, 0)
        self.start_from_list()
        self.submitted_makespan = FAR

    @cython.cfunc
    def learn_machines(self) -> cython.void:
        """Send each task to each machine that it may use, to see how long it takes there."""
        tasks: Tasks = self.tasks
        for use in range(tasks.use_count):
            usage = tasks.usages[use]
            if self.engine.low[usage] < self.engine.high[usage] and tasks.users[use] < self.count:
                was_active = tasks.is_active(use)
                if self.walk.running() and (was_active or self.send_to(use)):
                    self.neighbourhood.durations_there[use] = self.values[tasks.durations[use]]
                    self.is_flexible = True
                    if not was_active:
                        self.modes.revert()

    @cython.cfunc
    def send_to(self, use: Int) -> Flag:
        """Change the modes so that a use becomes active. False, with nothing changed, if no way was found."""
        for _ in range(TRIES_AT_A_MACHINE):
            wanted = self.modes.focus.follow(suggestion(self.tasks.usages[use], 1))
            if self.modes.change(wanted.slot, wanted.value):
                if self.tasks.is_active(use) and self.modes.broken() < 0:
                    return True
                self.modes.revert()
        return False

    @cython.cfunc
    def begin_run(self) -> cython.void:
        elite: ElitePool = self.elite
        if elite.is_full():
            first = elite.draw(-1)
            one, other = elite.row(first), elite.row(elite.draw(first))
            self.modes.load(one + self.count)
            self.tasks.refresh()
            # A weighted mean of two schedules keeps every order that they agree on.
            weight = self.random.between(NEAREST_PART, PATH_PARTS - NEAREST_PART)
            for task in range(self.count):
                self.starts[task] = weight * one[task] + (PATH_PARTS - weight) * other[task]
            self.list_by_time(self.starts)
        else:
            self.list_by_urgency(FIRST_LIST_NOISE if elite.size else 0)
            self.generate_early()
            self.justify()
            self.list_by_time(self.starts)
        self.start_from_list()

    @cython.cfunc
    def start_from_list(self) -> cython.void:
        self.graph.build(self.order)
        self.run_makespan, self.tenure = FAR, self.random.between(SHORTEST_TENURE, LONGEST_TENURE)
        self.assess()

    @cython.cfunc
    def end_run(self) -> cython.void:
        """The spacing shrinks to nothing over a generation, so that the pool converges."""
        elite: ElitePool = self.elite
        if elite.is_full() and not self.spacing:
            self.spacing = max(1, elite.mean_distance() // SPACING_DIVISOR)
        length = RUNS_PER_MEMBER * elite.capacity
        self.runs += 1
        elite.offer(self.run_best, self.run_makespan, self.spacing * (length - self.runs) // length)
        if self.runs == length:
            self.runs, self.spacing = 0, 0
            self.patience = min(cython.cast(Int, self.patience * GENERATION_GROWTH), MOST_PATIENCE)
            elite.restart(cython.cast(Int, elite.capacity * GENERATION_GROWTH))
        self.begin_run()

    @cython.cfunc
    def iterate(self) -> cython.void:
        neighbourhood: BlockNeighbourhood = self.neighbourhood
        neighbourhood.aspiration = self.run_makespan
        neighbourhood.scan(self.is_flexible)
        use, after = neighbourhood.best.use, neighbourhood.best.after
        if use < 0 or neighbourhood.best.estimate >= self.graph.makespan:
            self.submit_if_best()  # only at a local minimum, and not at each step towards it
        if use < 0 or self.idle > self.patience:
            self.end_run()
            return
        until = neighbourhood.iteration + self.tenure + self.random.below(self.tenure + 1)
        if not self.graph.is_sequenced[use]:
            self.change_machine(use, after, until)
        else:
            neighbourhood.forbid_orders(use, after, until, False)
            if not self.graph.move(use, after):
                neighbourhood.forbid_orders(use, after, until, True)
        self.assess()

    @cython.cfunc
    def change_machine(self, use: Int, after: Int, until: Int) -> cython.void:
        graph: DisjunctiveGraph = self.graph
        left = self.neighbourhood.changeable_use(self.tasks.users[use])
        if not self.send_to(use):
            self.neighbourhood.machine_tabu_until[use] = until
            return
        self.neighbourhood.machine_tabu_until[left] = until + self.neighbourhood.path_length
        self.neighbourhood.durations_there[use] = self.values[self.tasks.durations[use]]
        # This only puts the task in its place in the graph's order. The change may have had other effects too.
        graph.detach(left)
        graph.insert(use, after)
        self.tasks.refresh()
        graph.build(graph.order)

    @cython.cfunc
    def assess(self) -> cython.void:
        """Work out the makespan, and remember the run's best schedule."""
        self.graph.update()
        self.idle += 1
        if self.graph.makespan < self.run_makespan:
            self.run_makespan, self.idle = self.graph.makespan, 0
            copy(self.run_best, self.graph.heads, self.count)
            self.modes.save(self.run_best + self.count)

    @cython.cfunc
    def submit_if_best(self) -> cython.void:
        """Serial generation also keeps to what the graph leaves out: fixed tasks, holes in windows, single pairs."""
        if self.graph.makespan < self.submitted_makespan:
            self.forward.generate(self.graph.order, self.tasks.earliest, self.starts)
            is_late: Flag = self.forward.shortfall > 0 and not self.walk.best.exists
            if is_late or self.submit():
                self.submitted_makespan = self.graph.makespan
