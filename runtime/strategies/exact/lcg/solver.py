"""Conflict-driven search under assumptions. It can be left at any point, and taken up again.

All assumptions stand on one decision level, and learnt clauses leave them out. The first assumption is the *premise*,
such as `objective <= 41`. Where it is the only one, a clause is kept for good with the premise's negation added.
Otherwise the clause is dropped with the assumptions.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.exact.lcg.brancher import Brancher
from cython.cimports.fzncc.runtime.strategies.exact.lcg.learner import Learner
from cython.cimports.fzncc.runtime.strategies.exact.lcg.literals import ALWAYS, NEVER, negated, view_for, view_of
from cython.cimports.fzncc.runtime.strategies.exact.lcg.network import CONFLICT, PAUSED, Network
from cython.cimports.fzncc.runtime.strategies.exact.lcg.solver import REFUTED, RESTARTED, SOLVED, UNFINISHED, Result
from cython.cimports.fzncc.runtime.strategies.exact.lcg.store import ASSUMED, BY_CLAUSE, DECIDED, Store
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints, Stack

# For how many conflicts a learnt clause is kept without being used. Many clauses slow propagation down, but a long
# proof needs them, so their life grows at each clean-up.
FIRST_CLAUSE_LIFE = cython.declare(Int, 1000)
CLAUSE_LIFE_STEP = cython.declare(Int, 100)
LONGEST_CLAUSE_LIFE = cython.declare(Int, 6000)


class Solver:
    """For example, to look for a better solution near a known one:

    solver.begin(brancher, at_most(objective, 41), keeps_clauses=True)
    solver.steer(MOST_ACTIVE, known_values, saves_phases=True, conflicts=100)
    result = solver.solve(deadline)
    """

    def __init__(self, network: Network) -> None:
        self.network, self.store, self.learner = network, network.store, Learner(network)
        self.assumptions, self.facts = Stack(), Stack()
        network.clauses.first_learnt = network.clauses.arena.size
        self.first_temporary, self.clause_life, self.forget_at = -1, FIRST_CLAUSE_LIFE, 2 * FIRST_CLAUSE_LIFE

    def retract(self) -> None:
        """Go back to the root. The assumptions are made again when the search goes on."""
        backjump(self, ASSUMED)
        self.network.backtrack(0)
        self.collected = self.refuted = False
        if self.first_temporary >= 0:
            self.network.clauses.detach_from(self.first_temporary)
            self.network.clauses.arena.size = self.first_temporary
            self.learner.conflicts = self.conflicts_before  # the clauses that are kept have not aged
        elif self.learner.conflicts >= self.forget_at:
            self.network.clauses.forget(self.learner.conflicts, self.clause_life)
            self.clause_life = min(self.clause_life + CLAUSE_LIFE_STEP, LONGEST_CLAUSE_LIFE)
            self.forget_at = self.learner.conflicts + self.clause_life
        while self.facts.size:
            self.inconsistent |= not assume(self, self.facts.pop())

    def begin(self, brancher: Brancher, premise: Int, keeps_clauses: Flag) -> None:
        """Start on the premise. If no clauses are kept, the caller may add to `assumptions`."""
        self.retract()
        self.brancher = self.learner.brancher = brancher
        self.premise, self.conflicts_before = premise, self.learner.conflicts
        self.first_temporary = -1 if keeps_clauses else self.network.clauses.arena.size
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
        """Search until there is an answer or a restart, or until `store.work` reaches the deadline."""
        while not (self.refuted or self.inconsistent):
            outcome = self.network.propagate(deadline)
            if outcome == PAUSED:
                return UNFINISHED
            if outcome == CONFLICT:
                resolve_conflict(self)
            elif self.store.level == 0:
                self.network.open_level()
                for i in range(self.assumptions.size):
                    self.refuted |= not assume(self, self.assumptions.items[i])
            elif self.learner.conflicts >= self.restart_at:
                backjump(self, ASSUMED)
                if self.first_temporary < 0 and self.learner.conflicts >= self.forget_at:
                    self.retract()
                return RESTARTED
            elif not branch(self):
                return SOLVED
        return REFUTED

    def tighten(self, literal: Int) -> None:
        """After a solution, go on under a stronger premise."""
        backjump(self, ASSUMED)
        self.premise = self.assumptions.items[0] = literal
        self.refuted |= not assume(self, literal)

    def reject(self, variables: Ints, count: Int) -> None:
        """After a solution, take the values of these variables as a conflict."""
        self.store.conflict.size = 0
        push_values(self.store, variables, count, self.store.conflict)
        resolve_conflict(self)

    def exclude(self, variables: Ints, count: Int) -> None:
        """After a solution, never give these variables all the same values again. There must be no assumptions."""
        self.learner.clause.size = 0
        push_values(self.store, variables, count, self.learner.clause)
        clause, size = self.learner.clause.items, cython.cast(Int, 0)
        for i in range(self.learner.clause.size):
            if not self.store.is_settled(clause[i]):
                clause[size] = negated(clause[i])
                size += 1
        self.store.work += 2 * count
        if size < 2:
            self.facts.push(clause[0] if size else NEVER)
            self.retract()
            return
        bring_latest_forward(self.store, clause, size)
        bring_latest_forward(self.store, clause + 1, size - 1)
        backjump(self, self.store.events[self.store.event_of(negated(clause[1]))].level - 1)
        self.network.clauses.add(clause, size, 0, 0)


@cython.cfunc
def push_values(store: Store, variables: Ints, count: Int, into: Stack) -> cython.void:
    """Add both bounds of each variable."""
    for i in range(count):
        into.push(store.low_literal(view_for(variables[i])))
        into.push(store.high_literal(view_for(variables[i])))


@cython.cfunc
def bring_latest_forward(store: Store, literals: Ints, count: Int) -> cython.void:
    """Of literals that all fail, put first the one that failed last."""
    for i in range(1, count):
        if store.event_of(negated(literals[i])) > store.event_of(negated(literals[0])):
            literals[0], literals[i] = literals[i], literals[0]


@cython.cfunc
def assume(solver: Solver, literal: Int) -> Flag:
    return solver.store.imply(literal, ALWAYS, ALWAYS)


@cython.cfunc
def backjump(solver: Solver, level: Int) -> cython.void:
    if level < solver.store.level:
        solver.brancher.release(solver.network.end_of_level(level))
        solver.network.backtrack(level)


@cython.cfunc
def branch(solver: Solver) -> Flag:
    """Make a decision. Returns False if every variable is fixed."""
    if not solver.collected:
        solver.brancher.collect_unsettled()
        solver.collected = True
    if solver.guide != cython.NULL:
        solver.brancher.set_phases(solver.guide)
        solver.guide = cython.NULL
    literal = solver.brancher.choose()
    if literal == ALWAYS:
        return False
    solver.network.open_level()
    solver.store.push(literal, DECIDED, 0, 0)
    solver.store.work += 4
    return True


@cython.cfunc
def resolve_conflict(solver: Solver) -> cython.void:
    """Learn from a conflict, and go back to where the clause implies its first literal."""
    if solver.store.level == 0:
        solver.inconsistent = True
    elif not solver.learner.learn():
        solver.refuted = True
    else:
        backjump(solver, solver.learner.jump_level)
        if solver.first_temporary < 0 and solver.premise != ALWAYS:
            add_premise(solver.learner.clause, negated(solver.premise))
        clause, size = solver.learner.clause.items, solver.learner.clause.size
        if size > 1:
            stored = solver.network.clauses.add(clause, size, solver.learner.glue, solver.learner.conflicts)
            solver.store.push(clause[0], BY_CLAUSE, stored, 0)
        else:
            assume(solver, clause[0])
            if solver.first_temporary < 0:
                solver.facts.push(clause[0])


@cython.cfunc
def add_premise(clause: Stack, denial: Int) -> cython.void:
    """Add the premise's negation to a clause, unless that has a literal on the same view.

    Such a literal was open under the premise, so it holds wherever the premise fails.
    """
    for i in range(clause.size):
        if view_of(clause.items[i]) == view_of(denial):
            return
    clause.push(denial)
