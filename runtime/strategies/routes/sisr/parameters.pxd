# The tuning constants of ruin and recreate. Costs and prices are in units of `RouteProblem.typical_change`.

from fzncc.runtime.support.native cimport Int, Real

cdef extern from *:
    # Ruin. These two are the values that the method was published with.
    const Int MEAN_REMOVED "10"  # customers in one iteration
    const Int LONGEST_STRING "10"  # customers

    # Recreate.
    const Real BLINK_RATE "0.01"  # the chance that a place is overlooked, so that a greedy choice can vary
    const Int RANDOM_ORDER_ODDS "3"  # one iteration in so many inserts in random order, and the others sort first
    const Int MOST_CUSTOMERS_ALL_NEAR "110"  # up to here, trying all places costs little more than the near ones
    const Int NEAR_COUNT "40"  # customers beside which a place is tried; further ones hardly ever win

    # Annealing runs in cycles. Each starts from the best solution, so that any time limit finds a cooled one.
    const Real FIRST_TEMPERATURE "0.8"  # typical changes: warm enough to move customers between routes
    const Real COOLING "0.03"  # the last temperature of a cycle over its first; colder ones change nothing
    const Int FIRST_CYCLE "30"  # iterations for each customer: short, for a good solution early
    const Int LONGEST_CYCLE "20000"  # likewise; beyond it a new start gains more than slower cooling
    const Real CYCLE_GROWTH "1.5"  # so that the last whole cycle has a fair part of the run, whenever that ends
    const Int CHECK_PERIOD "256"  # iterations; the engine also sees tours that are not the best, to test the tables

    # The price of excess aims at tours that are within a limit half of the time.
    const Int PRICE_PERIOD "64"  # iterations between two adjustments
    const Real PRICE_RISE "1.15"  # a little faster than the fall, since only tours within the limits count
    const Real PRICE_FALL "0.9"
    const Real LEAST_PRICE "1e-6"  # typical changes for one unit of excess; wide, as a limit's unit is unknown
    const Real GREATEST_PRICE "1e3"
    # A limit that stands for the objective is nearly always passed, and a high price would freeze the search early.
    const Real FIRST_PEAK_PRICE "3.0"  # units of the objective: its greatest price when a cycle begins
    const Real PEAK_PRICE_GROWTH "81.0"  # over one cycle

    # While the engine disagrees with the tables:
    const Real SAVING_DECAY "0.995"  # for each judged tour: the greatest saving counts for some hundreds of them
    const Int BLIND_ODDS "32"  # one candidate in so many is judged however bad it looks, to keep that estimate true
    const Int NOISY_ODDS "4"  # one in so many is small and far from greedy, as the tables may be wrong on the best place
    const Real UNWRITTEN_VIOLATION "10.0"  # of a tour that the decisions cannot hold, against about 1 for a constraint
