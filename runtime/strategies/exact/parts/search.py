"""The strategy that repairs parts. It improves the best solution, and before there is one, an assignment of its own."""

from collections.abc import Generator, Iterator
from random import Random
from typing import Any

import numpy as np

from fzncc.runtime.portfolio.python_strategy import PythonStrategy
from fzncc.runtime.program import Ints, Program
from fzncc.runtime.strategies.exact.building.builder import TooLargeError
from fzncc.runtime.strategies.exact.building.translation import new_encoder, translate
from fzncc.runtime.strategies.exact.lns.pools import LEAST_SHIFTING_SPAN
from fzncc.runtime.strategies.exact.parts.cutting import Part
from fzncc.runtime.strategies.exact.parts.graph import ProgramGraph
from fzncc.runtime.strategies.exact.parts.solving import PartSolver
from fzncc.runtime.strategies.exact.problem import LARGEST

# How the decisions of a part are chosen. Each way has its own size, so that about half of its parts are solved.
CONNECTED, CONSECUTIVE, NEAR_IN_VALUE = range(3)
FIRST_SIZE = 20.0  # in decisions
LEAST_SIZE = 2.0
GROWTH = 1.25
MOST_NODES = 8000  # of a part; building a larger one takes over 0.1 s
WALKS_PER_DECISION = 5

# Work, in units of about 10 ns. The solver gets as much for a part as it took to build.
WORK_OF_A_PART = 150_000
WORK_OF_A_WALK = 800
WORK_OF_A_NODE = 800
WORK_OF_AN_OPERAND = 40
WORK_OF_A_GRAPH_EDGE = 15
WORK_OF_A_STEP = 100_000  # of the solver, so that a stop is prompt

FIRST_SHARE = 0.5
LEAST_SHARE = 0.05
SHARE_DECAY = 0.9  # after each part that gains nothing


class PartRepair(PythonStrategy):
    def __init__(self, walk: Any) -> None:
        super().__init__(walk, "repair of parts")
        self.program: Program = walk.program
        self.rng = Random(f"{walk.settings.seed} {walk.settings.worker}")
        self.sizes = [FIRST_SIZE] * 3
        self.own: Ints | None = None  # its assignment while there is no solution
        self.own_violated = 0
        self.share, self.steps = FIRST_SHARE, self._repair_parts()

    def take_turn(self) -> int:
        if self.best_decisions() is None:
            self._own_if_better()
        while not self.retired and self.next_iteration():
            next(self.steps)
        return 0

    def _repair_parts(self) -> Iterator[None]:
        """It yields wherever a turn may end."""
        graph = ProgramGraph(self.program)
        self.charge(WORK_OF_A_GRAPH_EDGE * len(graph.inputs.items))
        while True:
            yield
            way = self.rng.randrange(len(self.sizes))
            has_gained, is_exhausted = yield from self._repair(graph, way)
            size = self.sizes[way] * (GROWTH if is_exhausted else 1 / GROWTH)
            self.sizes[way] = min(max(size, LEAST_SIZE), self.program.decision_count)
            self.share = FIRST_SHARE if has_gained else max(LEAST_SHARE, SHARE_DECAY * self.share)

    def _repair(self, graph: ProgramGraph, way: int) -> Generator[None, None, tuple[bool, bool]]:
        """One part. Returns whether it gained, and whether it was searched to the end."""
        best, work_before = self.best_decisions(), self.work_so_far()
        start = self.own if best is None else best
        assert start is not None  # `take_turn` has seen to that
        self.submit(start)
        state = self.present_values()
        decisions = self._choose(graph, way, state)
        self.charge(WORK_OF_A_PART + len(state) // 8)
        reach = graph.downstream(decisions, MOST_NODES)
        if reach is None or np.abs(state[reach[0]]).max() >= LARGEST:
            return False, False
        part = Part(graph, state, *reach, self._bounds(decisions, way, state))
        operands = np.diff(graph.inputs.starts)[reach[1][reach[1] >= graph.first_call]].sum()
        self.charge(WORK_OF_A_NODE * len(reach[1]) + WORK_OF_AN_OPERAND * int(operands))
        if part.objective < 0 or (best is None and not part.violated):
            return False, True
        encoder = new_encoder(part.problem, self.charge)
        allowed = self.work_so_far() - work_before
        try:
            yield from translate(part.problem, encoder)
        except TooLargeError:
            return False, False
        solver = PartSolver(part.problem, encoder, part.values, len(decisions))
        while allowed > 0 and not solver.is_exhausted:
            self.charge(work := solver.advance(WORK_OF_A_STEP))
            allowed -= work
            yield
        return solver.has_improved and self._keep(start, decisions, solver.decisions()), solver.is_exhausted

    def _keep(self, start: Ints, decisions: Ints, values: Ints) -> bool:
        """The best solution may have changed since the part was cut, so the values are tried on that too."""
        objective, latest = self.best_objective(), self.best_decisions()
        for assignment in [start] if latest is None else [latest, start]:
            changed = assignment.copy()
            changed[decisions] = values
            if self.submit(changed) and (objective is None or self.best_objective() != objective):
                return True
        return latest is None and self._own_if_better()

    def _own_if_better(self) -> bool:
        """Take the walk's assignment as its own, if it has none or that one violates fewer constraints."""
        violated = len(self.violated_constraints())
        if self.own is not None and violated >= self.own_violated:
            return False
        self.own, self.own_violated = self.present_decisions(), violated
        return True

    def _choose(self, graph: ProgramGraph, way: int, state: Ints) -> Ints:
        """Around a decision that bears on a violated constraint, or around any."""
        count, size, violated = self.program.decision_count, round(self.sizes[way]), self.violated_constraints()
        node = graph.first_constraint + self.rng.choice(violated) if len(violated) else -1
        seed = found if (found := graph.decision_behind(node, self.rng)) >= 0 else self.rng.randrange(count)
        if way == CONSECUTIVE:
            first = max(0, min(seed - size // 2, count - size))
            return np.arange(first, min(count, first + size))
        if way == NEAR_IN_VALUE:
            shuffled = np.random.default_rng(self.rng.getrandbits(32)).permutation(count)
            self.charge(3 * count)
            distances = np.abs(state[shuffled].astype(float) - state[seed]) - (shuffled == seed)
            return np.sort(shuffled[np.argsort(distances, kind="stable")[:size]])
        chosen, members = [seed], {seed, -1}
        for _ in range(WALKS_PER_DECISION * size):
            other = graph.decision_behind(graph.constraint_after(self.rng.choice(chosen), self.rng), self.rng)
            self.charge(WORK_OF_A_WALK)
            chosen += [other] * (other not in members)
            members.add(other)
            if len(chosen) == size:
                break
        return np.array(sorted(chosen))

    def _bounds(self, decisions: Ints, way: int, state: Ints) -> tuple[Ints, Ints]:
        """Wide decisions that are near in value, such as the starts in a window of time, stay near that window."""
        low, high = self.program.low[decisions].clip(-LARGEST), self.program.high[decisions].clip(None, LARGEST)
        if way != NEAR_IN_VALUE:
            return low, high
        first, last = state[decisions].min(), state[decisions].max()
        margin = np.where(high - low >= LEAST_SHIFTING_SPAN, last - first + LEAST_SHIFTING_SPAN, 2 * LARGEST)
        return np.maximum(low, first - margin), np.minimum(high, last + margin)
