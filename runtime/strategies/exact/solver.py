"""Conflict-driven search under assumptions, which can be left at any point and taken up again.

All assumptions stand on one level, and learnt clauses leave them out. Such a clause is either dropped with the
assumptions, or, where there is only one, the premise, kept for good with the premise added.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.brancher import Brancher
from cython.cimports.fzncc.runtime.strategies.exact.learner import Learner
from cython.cimports.fzncc.runtime.strategies.exact.literals import ALWAYS, NEVER, negated, view_of
from cython.cimports.fzncc.runtime.strategies.exact.network import CONFLICT, PAUSED, Network
from cython.cimports.fzncc.runtime.strategies.exact.solver import REFUTED, RESTARTED, SOLVED, UNFINISHED, Result
from cython.cimports.fzncc.runtime.strategies.exact.store import ASSUMED, BY_CLAUSE, DECIDED, Store
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack

FIRST_PATIENCE = cython.declare(Int, 1000)  # in conflicts, with a learnt clause that is not used
LAST_PATIENCE = cython.declare(Int, 6000)


class Solver:
    def __init__(self, network: Network) -> None:
        self.network, self.store, self.learner = network, network.store, Learner(network)
        self.assumptions, self.facts = Stack(), Stack()
        network.clauses.first_learnt = network.clauses.arena.size
        self.first_passing, self.patience, self.forget_at = -1, FIRST_PATIENCE, 2 * FIRST_PATIENCE

    def retract(self) -> None:
        """Go back to the root. The assumptions are made again when the search goes on."""
        jump(self, ASSUMED)
        self.network.backtrack(0)
        self.gathered = self.refuted = False
        if self.first_passing >= 0:
            self.network.clauses.detach_from(self.first_passing)
            self.network.clauses.arena.size = self.first_passing
            self.learner.conflicts = self.conflicts_before  # the clauses that are kept have not aged
        elif self.learner.conflicts >= self.forget_at:
            self.network.clauses.forget(self.learner.conflicts, self.patience)
            self.patience = min(self.patience + 100, LAST_PATIENCE)
            self.forget_at = self.learner.conflicts + self.patience
        while self.facts.size:
            self.inconsistent |= not assume(self, self.facts.pop())

    def begin(self, brancher: Brancher, premise: Int, keeps_clauses: Flag) -> None:
        """Start on the premise. If no clauses are kept, the caller may add to `assumptions`."""
        self.retract()
        self.brancher = self.learner.brancher = brancher
        self.premise, self.conflicts_before = premise, self.learner.conflicts
        self.first_passing = -1 if keeps_clauses else self.network.clauses.arena.size
        self.assumptions.size = 0
        self.assumptions.push(premise)

    def steer(self, rule: Int, guide: Ints, saves_phases: Flag, conflicts: Int) -> None:
        """Say how to branch until the next restart, which comes after so many conflicts.

        Where phases are saved, the guide only gives their first values, and may be NULL to keep the last ones.
        """
        self.brancher.rule, self.brancher.phases = rule, self.brancher.saved if saves_phases else guide
        self.guide = guide if saves_phases else cython.NULL
        self.restart_at = self.learner.conflicts + conflicts

    def solve(self, deadline: Int) -> Result:
        while not (self.refuted or self.inconsistent):
            outcome = self.network.propagate(deadline)
            if outcome == PAUSED:
                return UNFINISHED
            if outcome == CONFLICT:
                recover(self)
            elif self.store.level == 0:
                self.network.open_level()
                for i in range(self.assumptions.size):
                    self.refuted |= not assume(self, self.assumptions.items[i])
            elif self.learner.conflicts >= self.restart_at:
                jump(self, ASSUMED)
                if self.first_passing < 0 and self.learner.conflicts >= self.forget_at:
                    self.retract()
                return RESTARTED
            elif not branch(self):
                return SOLVED
        return REFUTED

    def tighten(self, literal: Int) -> None:
        """After a solution, go on under a stronger premise."""
        jump(self, ASSUMED)
        self.premise = self.assumptions.items[0] = literal
        self.refuted |= not assume(self, literal)

    def reject(self, variables: Ints, count: Int) -> None:
        """After a solution, take the values of these variables as a conflict."""
        self.store.conflict.size = 0
        for i in range(2 * count):
            self.store.conflict.push(self.store.present(2 * variables[i >> 1] + (i & 1)))
        recover(self)

    def exclude(self, variables: Ints, count: Int) -> None:
        """After a solution, never give these variables all the same values again. There must be no assumptions."""
        self.learner.clause.size = 0
        for i in range(2 * count):
            literal = self.store.present(2 * variables[i >> 1] + (i & 1))
            if not self.store.is_settled(literal):
                self.learner.clause.push(negated(literal))
        clause, size = self.learner.clause.items, self.learner.clause.size
        self.store.work += 2 * count
        if size < 2:
            self.facts.push(clause[0] if size else NEVER)
            self.retract()
            return
        bring_latest_forward(self.store, clause, size)
        bring_latest_forward(self.store, clause + 1, size - 1)
        jump(self, self.store.events[self.store.event_of(negated(clause[1]))].level - 1)
        self.network.clauses.add(clause, size, 0, 0)


@cython.cfunc
def bring_latest_forward(store: Store, literals: Ints, count: Int) -> cython.void:
    """Of literals that fail."""
    for i in range(1, count):
        if store.event_of(negated(literals[i])) > store.event_of(negated(literals[0])):
            literals[0], literals[i] = literals[i], literals[0]


@cython.cfunc
def assume(solver: Solver, literal: Int) -> Flag:
    return solver.store.imply(literal, ALWAYS, ALWAYS)


@cython.cfunc
def jump(solver: Solver, level: Int) -> cython.void:
    if level < solver.store.level:
        solver.brancher.release(solver.network.end_of_level(level))
        solver.network.backtrack(level)


@cython.cfunc
def branch(solver: Solver) -> Flag:
    if not solver.gathered:
        solver.brancher.gather()
        solver.gathered = True
    if solver.guide != cython.NULL:
        solver.brancher.aim(solver.guide)
        solver.guide = cython.NULL
    literal = solver.brancher.choose()
    if literal == ALWAYS:
        return False
    solver.network.open_level()
    solver.store.push(literal, DECIDED, 0, 0)
    solver.store.work += 4
    return True


@cython.cfunc
def recover(solver: Solver) -> cython.void:
    """Learn from a conflict, and go back to where the clause implies its first literal."""
    if solver.store.level == 0:
        solver.inconsistent = True
    elif not solver.learner.learn():
        solver.refuted = True
    else:
        jump(solver, solver.learner.jump_level)
        if solver.first_passing < 0 and solver.premise != ALWAYS:
            add_premise(solver.learner.clause, negated(solver.premise))
        clause, size = solver.learner.clause.items, solver.learner.clause.size
        if size > 1:
            stored = solver.network.clauses.add(clause, size, solver.learner.glue, solver.learner.conflicts)
            solver.store.push(clause[0], BY_CLAUSE, stored, 0)
        else:
            assume(solver, clause[0])
            if solver.first_passing < 0:
                solver.facts.push(clause[0])


@cython.cfunc
def add_premise(clause: Stack, denial: Int) -> cython.void:
    """A literal on the same view was open under the premise, so it is weaker than the denial and covers it."""
    for i in range(clause.size):
        if view_of(clause.items[i]) == view_of(denial):
            return
    clause.push(denial)
