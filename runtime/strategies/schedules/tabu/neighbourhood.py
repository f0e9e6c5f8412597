"""The N7 neighbourhood: the moves that can shorten a longest (critical) path, each estimated from heads and tails.

A *block* is a stretch of the path on one machine. Only a move that changes its first or last task can help: so an
inner task goes to one of its ends, or an end goes inside. In the block `a b c d`, `b` may go before `a` or after `d`,
and `a` after `b`, `c` or `d`. A task of the path may also go to another machine.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.graph import DisjunctiveGraph
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.neighbourhood import BlockTask
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.parameters import TABU_TABLE_SIZE
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int


class BlockNeighbourhood:
    def __init__(self, graph: DisjunctiveGraph) -> None:
        self.graph, self.tasks, self.random = graph, graph.tasks, graph.tasks.engine.random
        memory, count = self.tasks.memory, graph.count
        self.path, self.waiting_uses = memory.zeros(count), memory.zeros(count)
        self.block = cython.cast(cython.pointer[BlockTask], memory.allocate(count, cython.sizeof(BlockTask)))
        self.sequence = memory.zeros(count)
        self.order_tabu_until, self.machine_tabu_until = (
            memory.zeros(TABU_TABLE_SIZE),
            memory.zeros(self.tasks.use_count),
        )
        self.durations_there = memory.zeros(self.tasks.use_count)

    def scan(self, with_machines: Flag) -> None:
        """Leaves the move to make in `best`. Its use is -1 if there is none."""
        self.iteration += 1
        self.best.use, self.best.estimate = -1, FAR
        self.fallback.use, self.fallback.ties = -1, 0
        self.trace_path()
        last: Int = 0
        while last < self.path_length:
            first = self.block_start(last)
            if first > last:
                self.read_block(first, last)
                self.scan_block()
            last = max(first, last + 1)
        for i in range(self.path_length if with_machines else 0):
            self.scan_machines(self.path[i])
        if self.best.use < 0:
            self.best = self.fallback

    def block_start(self, last: Int) -> Int:
        """Where on the path the block begins that ends at `last`. The path is listed backwards, so that is later."""
        uses, first = self.waiting_uses, last
        while uses[first] >= 0 and (first == last or self.graph.previous[uses[first - 1]] == uses[first]):
            first += 1
        return first

    def trace_path(self) -> None:
        """Backwards from the makespan, and at random where several paths are as long."""
        graph: DisjunctiveGraph = self.graph
        heads = graph.heads
        task: Int = -1
        ties: Int = 0
        for other in range(graph.count):
            if heads[other] + self.tasks.tails[other] == graph.makespan:
                ties += 1
                task = task if self.random.below(ties) else other
        self.path_length = 0
        while task >= 0:
            self.path[self.path_length], self.waiting_uses[self.path_length] = task, -1
            link, end, head = graph.inward[task].first, graph.inward[task].end, heads[task]
            task, ties = -1, 0
            while link != end:
                if heads[link.task] + link.lag == head:
                    ties += 1
                    if ties == 1 or not self.random.below(ties):
                        task, self.waiting_uses[self.path_length] = link.task, link.use
                link += 1
            self.path_length += 1
        self.tasks.engine.work += graph.count // 10 + 4 * self.path_length

    def read_block(self, first: Int, last: Int) -> None:
        """Fill `block`, in the machine's order, from a stretch of the path."""
        graph: DisjunctiveGraph = self.graph
        use = graph.previous[self.waiting_uses[first - 1]]
        self.block_length = first - last + 1
        for i in range(self.block_length):
            member, task = self.block + i, self.tasks.users[use]
            member.use, member.head, member.tail = use, graph.head_without(task, use), graph.tail_without(task, use)
            member.latest_predecessor, member.longest_successor = -FAR, -FAR
            link = graph.inward[task].first
            while link != graph.inward[task].end:
                if link.use != use:
                    member.latest_predecessor = max(member.latest_predecessor, graph.heads[link.task])
                link += 1
            link = graph.outward[task].first
            while link != graph.outward[task].end:
                if link.use != use:
                    beyond = graph.tails[link.task] - graph.least_lags[link.task]
                    member.longest_successor = max(member.longest_successor, beyond)
                link += 1
            if i + 1 < self.block_length:
                member.gap, use = self.tasks.gap(use, graph.next[use]), graph.next[use]

    def scan_block(self) -> None:
        last = self.block_length - 1
        has_setups: Flag = self.tasks.has_setups(self.tasks.resources[self.block.use])
        for inner in range(last):
            self.try_shift(inner, last)
            if inner < last - 1:
                self.try_shift(last, inner)
            if inner > 0:
                self.try_shift(0, inner)
            if inner > 1:
                self.try_shift(inner, 0)
            if has_setups and 0 < inner < last - 1:
                # With setup times the order inside a block counts too.
                self.try_shift(inner, inner + 1)
                target = 1 + self.random.below(last - 1)
                if target != inner:
                    self.try_shift(inner, target)

    def try_shift(self, source: Int, target: Int) -> None:
        """Consider moving a task of the block to another's place, unless that might close a cycle."""
        graph: DisjunctiveGraph = self.graph
        moved, passed = self.block + source, self.block + target
        other = self.tasks.users[passed.use]
        if target > source + 1 and moved.longest_successor >= graph.tails[other]:
            return
        if target < source - 1 and moved.latest_predecessor >= graph.heads[other] + passed.gap:
            return
        estimate = self.estimate(source, target, self.best.estimate)
        if estimate > self.best.estimate:
            return
        is_tabu: Flag = False
        for i in range(source + 1, target + 1):
            is_tabu |= self.tabu_entry(self.block[i].use, moved.use)[0] > self.iteration
        for i in range(target, source):
            is_tabu |= self.tabu_entry(moved.use, self.block[i].use)[0] > self.iteration
        self.consider(moved.use, passed.use if target > source else graph.previous[passed.use], estimate, is_tabu)

    def estimate(self, source: Int, target: Int, limit: Int) -> Int:
        """The longest path through the tasks that change places. It stops early once that is above the limit."""
        graph: DisjunctiveGraph = self.graph
        tasks: Tasks = self.tasks
        low, high = min(source, target), max(source, target)
        count = high - low + 1
        for i in range(count):
            self.sequence[i] = low + i + (1 if target > source else -1)
        self.sequence[target - low] = source
        tasks.engine.work += 2 + count // 2
        use = graph.previous[self.block[low].use]
        head = graph.heads[tasks.users[use]] if use >= 0 else -FAR
        longest = -FAR
        for i in range(count):
            member = self.block + self.sequence[i]
            if i and self.sequence[i] == self.sequence[i - 1] + 1:
                head += member[-1].gap
            elif use >= 0:
                head += tasks.gap(use, member.use)
            use, head = member.use, max(head, member.head)
            longest = max(longest, head + member.tail)
            if longest > limit:
                return longest
        follower = graph.next[self.block[high].use]
        if follower >= 0:
            longest = max(longest, head + tasks.gap(use, follower) + graph.tails[tasks.users[follower]])
        return longest

    def changeable_use(self, task: Int) -> Int:
        """The use that a task has and could leave for another, or -1."""
        uses = self.tasks.uses
        for i in range(uses.first[task], uses.first[task + 1]):
            if self.graph.is_sequenced[uses.items[i]] and self.durations_there[uses.items[i]]:
                return uses.items[i]
        return -1

    def scan_machines(self, task: Int) -> None:
        """Consider each other machine that a task may use."""
        tasks: Tasks = self.tasks
        present_use = self.changeable_use(task)
        if present_use < 0:
            return
        head = self.graph.head_without(task, present_use)
        beyond = self.graph.tail_without(task, present_use) - tasks.values[tasks.durations[present_use]]
        for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
            use = tasks.uses.items[i]
            if self.durations_there[use] and not self.graph.is_sequenced[use]:
                self.try_machine(use, head, beyond + self.durations_there[use])

    def try_machine(self, use: Int, head: Int, tail: Int) -> None:
        """Find the best place on a machine for a task that has this head and tail apart from it."""
        if head + tail > self.best.estimate:
            return
        graph: DisjunctiveGraph = self.graph
        tasks: Tasks = self.tasks
        longer = self.durations_there[use] - tasks.values[tasks.durations[use]]
        before: Int = -1
        ties: Int = 0
        after, begin = graph.first_on_machine[tasks.resources[use]], head
        least, place = FAR, before
        while begin + tail <= least:
            rest = max(tail, tasks.gap(use, after) + longer + graph.tails[tasks.users[after]]) if after >= 0 else tail
            if begin + rest <= least:
                ties = ties + 1 if begin + rest == least else 1
                least = begin + rest
                place = place if self.random.below(ties) else before
            tasks.engine.work += 1
            if after < 0:
                break
            before, after = after, graph.next[after]
            begin = max(head, graph.heads[tasks.users[before]] + tasks.gap(before, use))
        self.consider(use, place, least, self.machine_tabu_until[use] > self.iteration)

    def consider(self, use: Int, after: Int, estimate: Int, is_tabu: Flag) -> None:
        """Keep the best move that is allowed, and a random one of those that are tabu."""
        choice = cython.address(self.best)
        if is_tabu and estimate >= self.aspiration:
            choice = cython.address(self.fallback)
        elif estimate > choice.estimate:
            return
        elif estimate < choice.estimate:
            choice.ties = 0
        choice.ties += 1
        if not self.random.below(choice.ties):
            choice.use, choice.after, choice.estimate = use, after, estimate

    def forbid_orders(self, use: Int, after: Int, until: Int, the_new_ones: Flag) -> None:
        """Make tabu the orders that moving a use on its machine would give up, or else those that it would make."""
        graph: DisjunctiveGraph = self.graph
        forwards: Flag = after >= 0 and graph.ranks[self.tasks.users[after]] > graph.ranks[self.tasks.users[use]]
        steps = graph.next if forwards else graph.previous
        other = steps[use]
        end = graph.next[after] if forwards else after
        while other != end:
            entry = self.tabu_entry(use, other) if forwards != the_new_ones else self.tabu_entry(other, use)
            entry[0] = until
            other = steps[other]
