# The tuning constants of annealing for schedules.

from fzncc.runtime.support.native cimport Int, Real

cdef extern from *:
    # Nothing is known of the objective's scale, so the temperature is steered by the acceptance rate: the share of
    # the changes for the worse that are kept. The search goes in runs, each of which cools once.
    const Int FIRST_RUN "20000000"  # work, about 0.2 s: short, for a good schedule early
    const Real RUN_GROWTH "1.5"  # so that the last whole run has a fair part of the time, whenever that ends
    const Real FIRST_ACCEPTANCE "0.1"  # of a run: enough to leave the valley that the last run ended in
    const Real LAST_ACCEPTANCE "0.003"  # nearly a descent
    const Real ACCEPTANCE_SPREAD "2.5"  # later runs aim at up to so many times more, or less: no one rate suits all
    const Int PERIOD "100"  # changes between two adjustments of the temperature and the strictness
    const Real STEERING "0.15"  # the most that a period changes the temperature's logarithm; its counts are noisy
    const Real STEERING_DAMPING "2.0"  # changes; a period that aims at fewer than this says little
    const Real FIRST_TEMPERATURE "0.5"  # units of the objective; cold, since warming up loses nothing
    const Real LEAST_TEMPERATURE "0.01"  # at which a rise of 1 is never kept
    const Real GREATEST_TEMPERATURE "1e18"  # above any objective

    # The strictness is what a violated constraint of weight 1 costs, in temperatures.
    const Real FIRST_STRICTNESS "10.0"  # a violation is then hardly ever kept
    const Real LEAST_STRICTNESS "1.0"
    const Real GREATEST_STRICTNESS "1e6"
    const Real WANTED_INFEASIBLE "0.25"  # the share of states with a violation: enough to cross between solutions
    const Real STRICTNESS_RISE "1.2"  # for a period; faster than the fall, since only solutions count
    const Real STRICTNESS_FALL "0.95"
    const Real FIXED_PART "0.5"  # of a constraint's price, for being violated at all; the rest is proportional

    # The bandits that choose an action and a response. A kept change that alters the objective is rewarded with 1.
    const Real SIDEWAYS_REWARD "0.05"  # for one that does not: it still explores, but such changes are easy to find
    const Real BASE_WEIGHT "0.04"  # of an arm that gains nothing, where the best has 1, so that it is still tried
    const Real DISCOUNT "0.97"  # at each review: what pays changes as a run cools
    const Int REVIEW_PERIOD "2000"  # changes, enough for each arm to have had some rewards
    const Int REWARD_EXPONENT "2"  # an arm half as good gets a quarter of the work

    # A draw takes the rarer way once in so many times, so that no neighbour is out of reach.
    const Int FOREIGN_MODE_ODDS "4"  # a mode that is not the task's own
    const Int ANY_DIRECTION_ODDS "4"  # the others give way in a random direction, not in that of the shifted task
    const Int SWAP_ODDS "3"  # the task whose place in the list is taken moves to the one that is left
