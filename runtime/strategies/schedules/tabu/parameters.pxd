# The tuning constants of tabu search on machines.

from fzncc.runtime.support.native cimport Int, Real

cdef extern from *:
    # Each run draws its tenure, since the best one depends on the instance. A move is tabu for one to two tenures.
    const Int SHORTEST_TENURE "4"  # iterations
    const Int LONGEST_TENURE "9"
    const Int TABU_TABLE_SIZE "(1 << 16)"  # entries, a power of two; far more than are tabu at once, so few collide

    const Int FIRST_PATIENCE "15"  # iterations for each task without a gain, which end a run; short, to fill the pool
    const Int MOST_PATIENCE "1000000"  # iterations in all; by then a new run gains more

    # A generation is a number of runs that share a pool. Each starts afresh, with more patience and a larger pool.
    const Int FIRST_POOL "5"  # schedules: few, so that a short search converges
    const Int LARGEST_POOL "32"
    const Int RUNS_PER_MEMBER "10"  # by then the members are alike
    const Real GENERATION_GROWTH "1.5"  # so that the last whole one has a fair part of the time, whenever that ends
    const Int SPACING_DIVISOR "4"  # at first the members stay this part of their mean distance apart
    const Int FIRST_LIST_NOISE "30"  # percent of the priorities' range, so that the first members differ

    # A run starts between two members, at three to five eighths of the way: far from both of their valleys.
    const Int PATH_PARTS "8"
    const Int NEAREST_PART "3"

    const Int TRIES_AT_A_MACHINE "3"  # the decisions that send a task there are found by a random walk, which may miss
