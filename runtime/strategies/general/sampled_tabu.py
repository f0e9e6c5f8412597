"""Tabu search for any program: each iteration draws a sample of moves, and probes them."""

import cython
from cython.cimports.fzncc.runtime.invariants.invariant import Suggestion
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.general.jump_values import JumpValues
from cython.cimports.fzncc.runtime.strategies.general.tabu import BREAKOUT, TABLE_SIZE, TabuSearch, cell_of
from cython.cimports.fzncc.runtime.strategies.general.weighted import PLAIN_MOVE, form_of
from cython.cimports.fzncc.runtime.support.native import ANY, Flag, Int, Ints, Real
from cython.cimports.fzncc.runtime.support.sampling import one_in

# The size of the sample, in draws.
MOST_DRAWS = cython.declare(Int, 120)  # a larger sample finds a better move, but leaves time for fewer iterations
MOST_DRAWS_BY_RATIO = cython.declare(Int, 60)  # to lower the objective; moves that do so are easier to find
DRAWS_IF_DOWNHILL = cython.declare(Int, 10)  # for breakout, to which any downhill move is progress
SPARE_DRAWS = cython.declare(Int, 8)  # so many more repeats than new moves show that few moves are left to draw

# What the bandit is told about a kind of move.
WORK_OF_A_DRAW = cython.declare(Int, 4)  # besides what the engine counts, so that a failed draw is not free
DOWNHILL_REWARD = cython.declare(Real, 1)  # for giving the iteration's best move
OTHER_REWARD = cython.declare(Real, 0.1)  # less if that move is not downhill, since it may only mark time


@cython.final
@cython.cclass
class SampledTabuSearch(TabuSearch):
    jump_values: JumpValues
    tried_at: Ints  # an iteration, by the hash of a move
    chosen_kind: Int

    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        self.jump_values = JumpValues(walk)
        self.tried_at = self.memory.zeros(TABLE_SIZE)

    @cython.cfunc
    def consider_moves(self, penalty: Int) -> cython.void:
        spare_draws = SPARE_DRAWS
        for drawn in range(MOST_DRAWS_BY_RATIO if self.by_ratio else MOST_DRAWS):
            spare_draws += 1 if self.consider_random_move(penalty) else -1
            is_downhill: Flag = self.has_chosen and self.chosen_rise < 0
            is_good_enough: Flag = is_downhill and self.style == BREAKOUT and drawn >= DRAWS_IF_DOWNHILL
            if not spare_draws or is_good_enough or not self.walk.running():
                break
        if self.has_chosen:
            self.move_kinds.reward(self.chosen_kind, DOWNHILL_REWARD if self.chosen_rise < 0 else OTHER_REWARD)

    @cython.cfunc
    def consider_random_move(self, penalty: Int) -> Flag:
        """Returns whether the draw gave a move that this iteration had not tried."""
        work_before = self.engine.work
        kind = self.move_kinds.draw(self.random)
        wanted = self.draw_suggestion(kind, penalty)
        if wanted.slot >= 0 and form_of(kind) == PLAIN_MOVE and self.uses_jumps and not self.by_ratio:
            wanted = self.with_jump_value(wanted)
        is_new: Flag = self.propose(kind, wanted) and self.mark_tried(self.cell_of_move(kind))
        if is_new:
            self.consider(kind)
        self.move_kinds.record(kind, self.engine.work - work_before + WORK_OF_A_DRAW, 0)
        return is_new

    @cython.cfunc
    def with_jump_value(self, wanted: Suggestion) -> Suggestion:
        """Take the decision's cheapest other value that is not tabu, once an iteration. Ties are broken at random."""
        decision = wanted.slot
        if self.tried_at[cell_of(decision, ANY)] == self.iteration or not self.jump_values.estimate(decision):
            return wanted
        self.tried_at[cell_of(decision, ANY)] = self.iteration
        low, costs = self.engine.low[decision], self.jump_values.costs
        least_cost: Real = 0
        ties: Int = 0
        for i in range(self.engine.high[decision] - low + 1):
            if ties and costs[i] > least_cost:
                continue
            if low + i == self.values[decision] or self.is_tabu(decision, low + i):
                continue
            ties = ties + 1 if costs[i] == least_cost else 1
            least_cost = costs[i]
            if one_in(self.random, ties):
                wanted.value = low + i
        return wanted

    @cython.cfunc
    def cell_of_move(self, kind: Int) -> Int:
        """A hash of the move's form, its first change and its last decision. The factors only spread the keys."""
        first, last = self.move.decisions[0], self.move.decisions[self.move.size - 1]
        key = first + 0x9E3779 * (last + 0x51ED * (form_of(kind) + 1))
        return cell_of(key, self.move.values[0])

    @cython.cfunc
    def mark_tried(self, cell: Int) -> Flag:
        """False if this iteration has marked the cell before."""
        if self.tried_at[cell] == self.iteration:
            return False
        self.tried_at[cell] = self.iteration
        return True

    @cython.cfunc
    def consider(self, kind: Int) -> cython.void:
        """Probe `move`, and choose it if it is the best so far."""
        move = self.move
        objective_before: Real = self.walk.objective()
        good_enough: Real = min(0.0, self.chosen_rise) if self.has_chosen and not self.by_ratio else 0
        rise: Real = self.attempt(kind, good_enough)
        gain: Real = objective_before - self.walk.objective()
        if self.by_ratio and gain > 0:  # adding the goal's price takes the objective's own fall out of the rise
            rise = rise / gain + self.engine.penalties[self.prices.goal].slope
        is_candidate: Flag = gain > 0 or not self.by_ratio
        if is_candidate and self.beats_chosen(rise, move.decisions[0]) and self.is_allowed():
            self.note_chosen(rise, move.decisions[0])
            self.chosen.copy_from(move)
            self.chosen_kind = kind
        self.engine.undo()

    @cython.cfunc
    def is_allowed(self) -> Flag:
        """The applied move is tabu if half its changes are. Aspiration allows one that gives the best solution yet."""
        forbidden: Int = 0
        for i in range(self.move.size):
            if self.is_tabu(self.move.decisions[i], self.move.values[i]):
                forbidden += 1
        if 2 * forbidden < self.move.size:
            return True
        return self.walk.objective() < self.objective_to_beat and self.engine.violated_after() == 0
