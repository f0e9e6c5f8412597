"""A first circuit within the domains: give each node a successor of its own, then patch the cycles together.

A set of nodes is the bits of one integer, so a dense graph costs no more than a sparse one.
"""

from collections.abc import Iterator, Sequence
from random import Random

from fzncc.ir.statement import Statement
from fzncc.ir.terms import Term, Var, domain_of

EFFORT = 200_000  # nodes looked at, besides `EFFORT_FOR_A_NODE` for each node
EFFORT_FOR_A_NODE = 100
SHAKES_FOR_A_NODE = 50


def circuit_witness(statement: Statement) -> dict[Var, int] | None:
    return _witness(statement, may_skip=False)


def subcircuit_witness(statement: Statement) -> dict[Var, int] | None:
    return _witness(statement, may_skip=True)


def _witness(statement: Statement, may_skip: bool) -> dict[Var, int] | None:
    successors, first = statement.args.successors, statement.args.first
    if len(set(statement.inputs)) < len(statement.inputs):
        return None
    cover = CycleCover(_arcs(successors, first, may_skip))
    if not cover.fill() or not cover.join():
        return None
    return {var: first + node for var, node in zip(successors, cover.after, strict=True) if isinstance(var, Var)}


def _arcs(successors: Sequence[Term], first: int, may_skip: bool) -> list[int]:
    arcs = []
    for node, successor in enumerate(successors):
        targets = 0
        for low, high in domain_of(successor).ranges:
            low, high = max(low - first, 0), min(high - first, len(successors) - 1)
            if low <= high:
                targets |= (2 << high) - (1 << low)
        arcs.append(targets if may_skip else targets & ~(1 << node))
    return arcs


def _members(nodes: int, start: int = 0) -> Iterator[int]:
    """From `start` on, and then those below it."""
    for part in (nodes >> start << start, nodes & ((1 << start) - 1)):
        while part:
            yield (part & -part).bit_length() - 1
            part &= part - 1


class CycleCover:
    """A permutation of the nodes along allowed arcs."""

    def __init__(self, arcs: list[int]) -> None:
        self.arcs = arcs
        self.after, self.before = [-1] * len(arcs), [-1] * len(arcs)
        self.free = (1 << len(arcs)) - 1  # the nodes that are no node's successor yet
        self.effort = EFFORT + EFFORT_FOR_A_NODE * len(arcs)
        self.random = Random(0)

    def link(self, node: int, successor: int) -> None:
        self.after[node], self.before[successor] = successor, node

    def fill(self) -> bool:
        """The nodes with the fewest choices go first."""
        nodes = sorted(range(len(self.arcs)), key=lambda node: self.arcs[node].bit_count())
        return all(self.augment(node, self.arcs[node], node) for node in nodes)

    def augment(self, start: int, choices: int, preferred: int) -> bool:
        """Give a node one of these successors. Others change theirs to make room, along a shortest path."""
        taker: dict[int, int] = {}
        seen, queue = 0, [start]
        for node in queue:
            targets = (choices if node == start else self.arcs[node]) & ~seen
            if targets & self.free:
                target = next(_members(targets & self.free, preferred))
                self.free ^= 1 << target
                while node != start:
                    given_up = self.after[node]
                    self.link(node, target)
                    node, target = taker[given_up], given_up
                self.link(start, target)
                return True
            seen |= targets
            for target in _members(targets, preferred):
                taker[target] = node
                queue.append(self.before[target])
            self.effort -= 1 + targets.bit_count()
            if self.effort < 0:
                break
        return False

    def cycles(self) -> list[list[int]]:
        """The shortest first. A node that is its own successor is left out."""
        found, seen = [], [successor == node for node, successor in enumerate(self.after)]
        for node in range(len(seen)):
            cycle = []
            while not seen[node]:
                seen[node] = True
                cycle.append(node)
                node = self.after[node]
            if cycle:
                found.append(cycle)
        self.effort -= len(seen) // 4
        return sorted(found, key=len)

    def join(self) -> bool:
        for _ in range(SHAKES_FOR_A_NODE * len(self.arcs) + 1):
            cycles = self.cycles()
            if len(cycles) <= 1:
                return True
            if self.effort < 0:
                break
            if not self.patch_all(cycles):
                self.shake(self.random.choice(self.random.choice(cycles)))
        return False

    def patch_all(self, cycles: list[list[int]]) -> bool:
        """One sweep, in which the longest cycle swallows the others. Returns whether any went."""
        longest, patched = sum(1 << node for node in cycles[-1]), False
        for cycle in cycles[:-1]:
            if all(self.arcs[node] >> node & 1 for node in cycle):
                for node in cycle:
                    self.link(node, node)
                patched = True
            elif any(self.patch(node, longest) for node in cycle):
                longest |= sum(1 << node for node in cycle)
                patched = True
        return patched

    def patch(self, node: int, other_cycle: int) -> bool:
        """Exchanging two successors makes one cycle of two."""
        successor = self.after[node]
        for target in _members(self.arcs[node] & other_cycle):
            self.effort -= 1
            other = self.before[target]
            if self.arcs[other] >> successor & 1:
                self.link(node, target)
                self.link(other, successor)
                return True
        return False

    def shake(self, node: int) -> None:
        """Have a node take another successor, if it can."""
        successor = self.after[node]
        choices = self.arcs[node] & ~(1 << successor)
        if choices:
            preferred = self.random.randrange(len(self.arcs))
            self.free = 1 << successor
            self.augment(node, 1 << next(_members(choices, preferred)), preferred)
