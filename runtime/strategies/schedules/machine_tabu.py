"""The least makespan on machines: tabu search on their sequences, restarted between two elite schedules."""

import cython
from cython.cimports.fzncc.runtime.invariants.invariant import suggestion
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.schedules.elite import Elite
from cython.cimports.fzncc.runtime.strategies.schedules.graph import Graph
from cython.cimports.fzncc.runtime.strategies.schedules.lists import copy
from cython.cimports.fzncc.runtime.strategies.schedules.modes import Modes
from cython.cimports.fzncc.runtime.strategies.schedules.neighbours import Neighbours
from cython.cimports.fzncc.runtime.strategies.schedules.specialist import Specialist
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints

TRIES_AT_A_MACHINE = cython.declare(Int, 3)
SHORTEST_TENURE = cython.declare(Int, 4)
LONGEST_TENURE = cython.declare(Int, 9)  # each run draws one; a ban lasts up to twice as long
PATIENCE_PER_TASK = cython.declare(Int, 15)  # iterations without a gain that end a run
RUNS_PER_MEMBER = cython.declare(Int, 10)  # then the elite is emptied, and the next is larger
FIRST_ELITE = cython.declare(Int, 5)
LARGEST_ELITE = cython.declare(Int, 32)


@cython.final
@cython.cclass
class MachineTabu(Specialist):
    graph: Graph
    neighbours: Neighbours
    elite: Elite
    is_flexible: Flag
    started: Flag
    present_modes: Ints
    run_best: Ints  # heads and then modes, as a row of the elite
    run_makespan: Int
    idle: Int  # iterations since the run last improved
    record: Int
    runs: Int  # since the elite was last emptied
    spacing: Int
    tenure: Int
    patience: Int

    def __init__(self, walk: Walk, tasks: Tasks, modes: Modes, share: float) -> None:
        super().__init__(walk, tasks, modes, "machine tabu", share)
        self.graph = Graph(tasks)
        self.neighbours, self.record = Neighbours(self.graph), FAR
        self.elite = Elite(self.engine, self.count, self.count + modes.count, LARGEST_ELITE)
        self.elite.restart(FIRST_ELITE)
        self.patience = PATIENCE_PER_TASK * self.count
        self.run_best, self.present_modes = self.memory.zeros(self.elite.width), self.memory.zeros(modes.count)

    @cython.ccall
    @cython.exceptval(-1, check=False)
    def take_turn(self) -> cython.int:
        if not self.started:
            if not self.find_modes():
                return 0
            self.started = True
            self.learn_machines()
            self.begin_run()
        elif self.walk.best.version != self.seen_version:
            self.adopt_best()
        else:
            self.resume()
        while not self.retired and self.walk.next_iteration():
            self.iterate()
        self.publish()
        self.modes.save(self.present_modes)
        return 0

    @cython.cfunc
    def resume(self) -> cython.void:
        self.modes.load(self.present_modes)
        self.tasks.read()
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
        self.tasks.present_starts(self.starts)
        self.list_by_time(self.starts)
        self.elite.offer(self.run_best, self.run_makespan, 0)
        self.start_from_list()
        self.record = FAR

    @cython.cfunc
    def learn_machines(self) -> cython.void:
        """Send each task to each machine that it may use, to see how long it takes there."""
        tasks: Tasks = self.tasks
        for use in range(tasks.use_count):
            usage = tasks.usages[use]
            if self.engine.low[usage] < self.engine.high[usage] and tasks.users[use] < self.count:
                was_active = tasks.is_active(use)
                if self.walk.running() and (was_active or self.send_to(use)):
                    self.neighbours.other_durations[use] = self.values[tasks.durations[use]]
                    self.is_flexible = True
                    if not was_active:
                        self.modes.revert()

    @cython.cfunc
    def send_to(self, use: Int) -> Flag:
        for _ in range(TRIES_AT_A_MACHINE):
            wanted = self.modes.focus.follow(suggestion(self.tasks.usages[use], 1))
            if self.modes.change(wanted.slot, wanted.value):
                if self.tasks.is_active(use) and self.modes.broken() < 0:
                    return True
                self.modes.revert()
        return False

    @cython.cfunc
    def begin_run(self) -> cython.void:
        elite: Elite = self.elite
        if elite.is_full():
            first = elite.draw(-1)
            one, other = elite.row(first), elite.row(elite.draw(first))
            self.modes.load(one + self.count)
            self.tasks.read()
            # A weighted mean of two schedules keeps every order that they agree on.
            weight = self.random.between(3, 5)
            for task in range(self.count):
                self.starts[task] = weight * one[task] + (8 - weight) * other[task]
            self.list_by_time(self.starts)
        else:
            self.list_by_urgency(30 if elite.size else 0)
            self.decode_early()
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
        elite: Elite = self.elite
        if elite.is_full() and not self.spacing:
            self.spacing = max(1, elite.spread() // 4)
        length = RUNS_PER_MEMBER * elite.capacity
        self.runs += 1
        elite.offer(self.run_best, self.run_makespan, self.spacing * (length - self.runs) // length)
        if self.runs == length:
            self.runs, self.spacing = 0, 0
            self.patience = min(self.patience * 3 // 2, 1_000_000)
            elite.restart(elite.capacity * 3 // 2)
        self.begin_run()

    @cython.cfunc
    def iterate(self) -> cython.void:
        neighbours: Neighbours = self.neighbours
        neighbours.aspiration = self.run_makespan
        neighbours.scan(self.is_flexible)
        use, after = neighbours.best.use, neighbours.best.after
        if use < 0 or neighbours.best.estimate >= self.graph.makespan:
            self.publish()
        if use < 0 or self.idle > self.patience:
            self.end_run()
            return
        until = neighbours.now + self.tenure + self.random.below(self.tenure + 1)
        if not self.graph.seated[use]:
            self.change_machine(use, after, until)
        else:
            neighbours.ban_orders(use, after, until, False)
            if not self.graph.move(use, after):
                neighbours.ban_orders(use, after, until, True)
        self.assess()

    @cython.cfunc
    def change_machine(self, use: Int, after: Int, until: Int) -> cython.void:
        graph: Graph = self.graph
        left = self.neighbours.chosen_seat(self.tasks.users[use])
        if not self.send_to(use):
            self.neighbours.seat_bans[use] = until
            return
        self.neighbours.seat_bans[left] = until + self.neighbours.path_length
        self.neighbours.other_durations[use] = self.values[self.tasks.durations[use]]
        # This only puts the task in its place in the graph's order. The change may have had other effects too.
        graph.unseat(left)
        graph.insert(use, after)
        self.tasks.read()
        graph.build(graph.order)

    @cython.cfunc
    def assess(self) -> cython.void:
        self.graph.update()
        self.idle += 1
        if self.graph.makespan < self.run_makespan:
            self.run_makespan, self.idle = self.graph.makespan, 0
            copy(self.run_best, self.graph.heads, self.count)
            self.modes.save(self.run_best + self.count)

    @cython.cfunc
    def publish(self) -> cython.void:
        """The decoder also keeps to what the graph leaves out: fixed tasks, holes in windows, and single pairs."""
        if self.graph.makespan < self.record:
            self.forward.decode(self.graph.order, self.tasks.earliest, self.starts)
            is_late: Flag = self.forward.shortfall > 0 and not self.walk.best.exists
            if is_late or self.submit():
                self.record = self.graph.makespan
