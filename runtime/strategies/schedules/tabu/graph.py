"""The disjunctive graph of a schedule: the precedences, and a link from each use of a machine to the next.

A task's *head* is the longest path to it, which is its earliest start. Its *tail* is the longest path from its start to
the end. The makespan is the greatest head plus tail. The tasks are kept in a topological order, so that a move
recomputes only the heads after it and the tails before it.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.schedules.tabu.graph import Link, Links
from cython.cimports.fzncc.runtime.strategies.schedules.tasks import Groups, Tasks
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints


class DisjunctiveGraph:
    def __init__(self, tasks: Tasks) -> None:
        self.tasks, self.count = tasks, tasks.count
        memory, uses = tasks.memory, tasks.use_count
        self.previous, self.next, self.is_sequenced = memory.zeros(uses), memory.zeros(uses), memory.zeros(uses)
        self.first_on_machine = memory.zeros(tasks.resource_count)
        self.inward, self.outward = (
            self.make_links(tasks.precedences_in.first),
            self.make_links(tasks.precedences_out.first),
        )
        self.order, self.ranks = memory.zeros(self.count), memory.zeros(self.count)
        self.heads, self.tails = memory.zeros(self.count), memory.zeros(self.count)
        self.least_lags = memory.zeros(self.count)
        self.marks, self.deferred = memory.zeros(self.count), memory.zeros(self.count)

    def make_links(self, first_arcs: Ints) -> cython.pointer[Links]:
        memory, first_uses = self.tasks.memory, self.tasks.uses.first
        links = cython.cast(cython.pointer[Links], memory.allocate(self.count, cython.sizeof(Links)))
        block = memory.allocate(first_arcs[self.count] + first_uses[self.count], cython.sizeof(Link))
        for task in range(self.count):
            links[task].first = cython.cast(cython.pointer[Link], block) + first_arcs[task] + first_uses[task]
        return links

    def build(self, order: Ints) -> None:
        """Sequence every machine as a list does, in which each task comes after its predecessors."""
        tasks: Tasks = self.tasks
        for machine in range(tasks.resource_count):
            self.first_on_machine[machine] = -1
        for rank in range(self.count - 1, -1, -1):
            task = order[rank]
            self.order[rank], self.ranks[task] = task, rank
            for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
                use = tasks.uses.items[i]
                follower = self.first_on_machine[tasks.resources[use]]
                self.is_sequenced[use] = tasks.is_active(use) and (follower < 0 or tasks.users[follower] != task)
                if self.is_sequenced[use]:
                    self.splice(use, -1)
                    self.least_lags[task] = tasks.values[tasks.durations[use]]
        for task in range(self.count):
            self.link_precedences(task)
            self.link_machines(task)
        self.first_stale, self.last_stale = 0, self.count - 1
        tasks.engine.work += 4 * self.count + tasks.use_count

    def link_precedences(self, task: Int) -> None:
        tasks: Tasks = self.tasks
        links = self.inward + task
        links.on_machines = links.end = write_arcs(tasks, links.first, task, tasks.precedences_in, tasks.before)
        links = self.outward + task
        links.on_machines = links.end = write_arcs(tasks, links.first, task, tasks.precedences_out, tasks.after)

    def link_machines(self, task: Int) -> None:
        tasks: Tasks = self.tasks
        inward, outward = self.inward[task].on_machines, self.outward[task].on_machines
        for i in range(tasks.uses.first[task], tasks.uses.first[task + 1]):
            use = tasks.uses.items[i]
            if self.is_sequenced[use] and self.previous[use] >= 0:
                inward.task, inward.lag = tasks.users[self.previous[use]], tasks.gap(self.previous[use], use)
                inward.use = use
                inward += 1
            if self.is_sequenced[use] and self.next[use] >= 0:
                outward.task, outward.lag = tasks.users[self.next[use]], tasks.gap(use, self.next[use])
                outward.use = use
                outward += 1
        self.inward[task].end, self.outward[task].end = inward, outward

    def relink(self, use: Int) -> None:
        """Rewrite the links of a use's task after its neighbours changed. Does nothing for -1."""
        if use >= 0:
            task = self.tasks.users[use]
            self.link_machines(task)
            self.first_stale = min(self.first_stale, self.ranks[task])
            self.last_stale = max(self.last_stale, self.ranks[task])

    def detach(self, use: Int) -> None:
        """Take a use out of its machine's sequence."""
        before, after = self.previous[use], self.next[use]
        if before >= 0:
            self.next[before] = after
        else:
            self.first_on_machine[self.tasks.resources[use]] = after
        if after >= 0:
            self.previous[after] = before
        self.is_sequenced[use] = False
        self.relink(before)
        self.relink(after)
        self.relink(use)

    def splice(self, use: Int, after: Int) -> None:
        """Put a use on its machine right after another, or first for -1."""
        place = self.next + after if after >= 0 else self.first_on_machine + self.tasks.resources[use]
        follower = place[0]
        place[0] = use
        self.previous[use], self.next[use], self.is_sequenced[use] = after, follower, True
        if follower >= 0:
            self.previous[follower] = use

    def attach(self, use: Int, after: Int) -> None:
        """Splice a use in, and bring the links up to date."""
        self.splice(use, after)
        self.relink(after)
        self.relink(self.next[use])
        self.relink(use)

    def move(self, use: Int, after: Int) -> Flag:
        """Put a use elsewhere on its machine, unless that closes a cycle."""
        old = self.previous[use]
        self.detach(use)
        if self.insert(use, after):
            return True
        self.attach(use, old)
        return False

    def insert(self, use: Int, after: Int) -> Flag:
        """Attach a use, unless that closes a cycle. At most one of its two new links goes against the order."""
        users = self.tasks.users
        self.attach(use, after)
        follower = self.next[use]
        can_follow: Flag = after < 0 or self.reorder(users[after], users[use])
        if can_follow and (follower < 0 or self.reorder(users[use], users[follower])):
            return True
        self.detach(use)
        return False

    def reorder(self, first: Int, second: Int) -> Flag:
        """Mend the topological order for a link from one task to another. False if the link closes a cycle.

        The second task, and those of its descendants that stand before the first, move to just behind the first.
        """
        low, high = self.ranks[second], self.ranks[first]
        if low > high:
            return True
        count: Int = 0
        for rank in range(low, high + 1):
            task = self.order[rank]
            marked: Flag = task == second
            link = self.inward[task].first
            while link != self.inward[task].end:
                marked |= self.marks[link.task] != 0
                link += 1
            self.marks[task], self.deferred[count] = marked, task
            count += marked
        acyclic: Flag = not self.marks[first]
        if acyclic:
            kept = low
            for rank in range(low, high + 1):
                task = self.order[rank]
                self.order[kept] = task
                kept += not self.marks[task]
            for i in range(count):
                self.order[kept + i] = self.deferred[i]
            for rank in range(low, high + 1):
                self.ranks[self.order[rank]] = rank
        for i in range(count):
            self.marks[self.deferred[i]] = False
        self.tasks.engine.work += high - low
        return acyclic

    def update(self) -> None:
        """Bring the heads, the tails and the makespan up to date."""
        heads, tails, order = self.heads, self.tails, self.order
        for rank in range(self.first_stale, self.count):
            task = order[rank]
            heads[task] = longest(self.inward + task, heads, self.tasks.earliest[task])
        for rank in range(self.last_stale, -1, -1):
            task = order[rank]
            tails[task] = longest(self.outward + task, tails, self.tasks.tails[task])
        self.makespan = self.tasks.makespan(heads)
        self.tasks.engine.work += (2 * self.count - self.first_stale + self.last_stale) // 3 + 20
        self.first_stale, self.last_stale = self.count, -1

    def head_without(self, task: Int, use: Int) -> Int:
        """What a task's head would be if it had no neighbour in that use."""
        return longest_without(self.inward + task, self.heads, self.tasks.earliest[task], use)

    def tail_without(self, task: Int, use: Int) -> Int:
        return longest_without(self.outward + task, self.tails, self.tasks.tails[task], use)


@cython.cfunc
def write_arcs(tasks: Tasks, link: cython.pointer[Link], task: Int, arcs: Groups, others: Ints) -> cython.pointer[Link]:
    for i in range(arcs.first[task], arcs.first[task + 1]):
        arc = arcs.items[i]
        if others[arc] < tasks.count and tasks.values[tasks.binding[arc]]:
            link.task, link.lag, link.use = others[arc], tasks.values[tasks.lags[arc]], -1
            link += 1
    return link


@cython.cfunc
@cython.inline
def longest(links: cython.pointer[Links], lengths: Ints, length: Int) -> Int:
    link = links.first
    while link != links.end:
        length = max(length, lengths[link.task] + link.lag)
        link += 1
    return length


@cython.cfunc
@cython.inline
def longest_without(links: cython.pointer[Links], lengths: Ints, length: Int, use: Int) -> Int:
    link = links.first
    while link != links.end:
        if link.use != use:
            length = max(length, lengths[link.task] + link.lag)
        link += 1
    return length
