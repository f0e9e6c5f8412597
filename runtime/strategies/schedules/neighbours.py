"""The moves that can shorten a longest path, each estimated from the heads and tails without being made.

A block is a stretch of the path on one machine. Only a move that changes its first or last task can help: so an
inner task goes to one of its ends, or an end goes inside. A task of the path may also go to another machine.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.graph import Graph
from cython.cimports.fzncc.runtime.strategies.schedules.neighbours import Member
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import FAR, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int

BANS = cython.declare(Int, 1 << 16)


class Neighbours:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.tasks, self.random = graph, graph.tasks, graph.tasks.engine.random
        memory, count = self.tasks.memory, graph.count
        self.path, self.joints = memory.zeros(count), memory.zeros(count)
        self.block = cython.cast(cython.pointer[Member], memory.allocate(count, cython.sizeof(Member)))
        self.sequence = memory.zeros(count)
        self.bans, self.seat_bans = memory.zeros(BANS), memory.zeros(self.tasks.use_count)
        self.other_durations = memory.zeros(self.tasks.use_count)

    def scan(self, with_machines: Flag) -> None:
        """Leaves the move to make in `best`. Its use is -1 if there is none."""
        self.now += 1
        self.best.use, self.best.estimate, self.fallback.use, self.fallback.ties = -1, FAR, -1, 0
        self.trace_path()
        last: Int = 0
        while last < self.path_length:
            first = last
            while self.joints[first] >= 0 and (
                first == last or self.graph.previous[self.joints[first - 1]] == self.joints[first]
            ):
                first += 1
            if first > last:
                self.read_block(first, last)
                self.scan_block()
            last = max(first, last + 1)
        for i in range(self.path_length if with_machines else 0):
            self.scan_machines(self.path[i])
        if self.best.use < 0:
            self.best = self.fallback

    def trace_path(self) -> None:
        """Backwards from the makespan, and at random where several paths are as long."""
        graph: Graph = self.graph
        heads = graph.heads
        task: Int = -1
        ties: Int = 0
        for other in range(graph.count):
            if heads[other] + self.tasks.tails[other] == graph.makespan:
                ties += 1
                task = task if self.random.below(ties) else other
        self.path_length = 0
        while task >= 0:
            self.path[self.path_length], self.joints[self.path_length] = task, -1
            link, end, head = graph.inward[task].first, graph.inward[task].end, heads[task]
            task, ties = -1, 0
            while link != end:
                if heads[link.task] + link.lag == head:
                    ties += 1
                    if ties == 1 or not self.random.below(ties):
                        task, self.joints[self.path_length] = link.task, link.use
                link += 1
            self.path_length += 1
        self.tasks.engine.work += graph.count // 10 + 4 * self.path_length

    def read_block(self, first: Int, last: Int) -> None:
        graph: Graph = self.graph
        use = graph.previous[self.joints[first - 1]]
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
        has_setups: Flag = self.tasks.setup_places[self.tasks.resources[self.block.use]] >= 0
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
        """Move a member to another's place, unless a path through the rest of the graph may forbid that."""
        graph: Graph = self.graph
        moved, passed = self.block + source, self.block + target
        other = self.tasks.users[passed.use]
        if target > source + 1 and moved.longest_successor >= graph.tails[other]:
            return
        if target < source - 1 and moved.latest_predecessor >= graph.heads[other] + passed.gap:
            return
        estimate = self.estimate(source, target, self.best.estimate)
        if estimate > self.best.estimate:
            return
        banned: Flag = False
        for i in range(source + 1, target + 1):
            banned |= self.ban(self.block[i].use, moved.use)[0] > self.now
        for i in range(target, source):
            banned |= self.ban(moved.use, self.block[i].use)[0] > self.now
        self.consider(moved.use, passed.use if target > source else graph.previous[passed.use], estimate, banned)

    def estimate(self, source: Int, target: Int, limit: Int) -> Int:
        """The longest path through the members that change places, or any value above the limit if it is so."""
        graph: Graph = self.graph
        tasks: Tasks = self.tasks
        low, high = min(source, target), max(source, target)
        count = high - low + 1
        for i in range(count):
            self.sequence[i] = low + i + (1 if target > source else -1)
        self.sequence[target - low] = source
        tasks.engine.work += 2 + count // 2
        use = graph.previous[self.block[low].use]
        head, longest = graph.heads[tasks.users[use]] if use >= 0 else -FAR, -FAR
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

    def chosen_seat(self, task: Int) -> Int:
        """The use that a task has and could leave for another, or -1."""
        uses = self.tasks.uses
        for i in range(uses.first[task], uses.first[task + 1]):
            if self.graph.seated[uses.items[i]] and self.other_durations[uses.items[i]]:
                return uses.items[i]
        return -1

    def scan_machines(self, task: Int) -> None:
        tasks: Tasks = self.tasks
        seat = self.chosen_seat(task)
        if seat < 0:
            return
        head = self.graph.head_without(task, seat)
        beyond = self.graph.tail_without(task, seat) - tasks.values[tasks.durations[seat]]
        for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
            use = tasks.uses.items[i]
            if self.other_durations[use] and not self.graph.seated[use]:
                self.try_machine(use, head, beyond + self.other_durations[use])

    def try_machine(self, use: Int, head: Int, tail: Int) -> None:
        """Find the best place on a machine for a task that has this head and tail apart from it."""
        if head + tail > self.best.estimate:
            return
        graph: Graph = self.graph
        tasks: Tasks = self.tasks
        longer = self.other_durations[use] - tasks.values[tasks.durations[use]]
        before: Int = -1
        ties: Int = 0
        after, least, place, begin = graph.leading[tasks.resources[use]], FAR, before, head
        while begin + tail <= least:
            rest = max(tail, tasks.gap(use, after) + longer + graph.tails[tasks.users[after]]) if after >= 0 else tail
            if begin + rest <= least:
                ties = ties + 1 if begin + rest == least else 1
                least, place = begin + rest, place if self.random.below(ties) else before
            tasks.engine.work += 1
            if after < 0:
                break
            before, after = after, graph.next[after]
            begin = max(head, graph.heads[tasks.users[before]] + tasks.gap(before, use))
        self.consider(use, place, least, self.seat_bans[use] > self.now)

    def consider(self, use: Int, after: Int, estimate: Int, banned: Flag) -> None:
        choice = cython.address(self.best)
        if banned and estimate >= self.aspiration:
            choice = cython.address(self.fallback)
        elif estimate > choice.estimate:
            return
        elif estimate < choice.estimate:
            choice.ties = 0
        choice.ties += 1
        if not self.random.below(choice.ties):
            choice.use, choice.after, choice.estimate = use, after, estimate

    def ban_orders(self, use: Int, after: Int, until: Int, new: Flag) -> None:
        """Ban the orders that moving a use on its machine would give up, or else the new ones that it would make."""
        graph: Graph = self.graph
        forwards: Flag = after >= 0 and graph.ranks[self.tasks.users[after]] > graph.ranks[self.tasks.users[use]]
        steps = graph.next if forwards else graph.previous
        other, end = steps[use], graph.next[after] if forwards else after
        while other != end:
            (self.ban(use, other) if forwards != new else self.ban(other, use))[0] = until
            other = steps[other]
