"""The limits that decide how a constraint is encoded. The stronger encoding is the larger, and is used while it fits.

A *budget* is for the whole model. Each constraint that draws on it gets an equal part: see `Encoder.allowance`.
"""

# Equations and disequations of two variables are encoded value by value only where the variables have few values.
COMPARED_VALUES = 250_000  # a budget
FEW_VALUES_AT_LEAST = 4  # what counts as few, however many such constraints there are
FEW_VALUES_AT_MOST = 100

# A variable is taken for a label, and not for a quantity, if it has few values or literals for many of them.
LABEL_VALUES = 8  # so many values make a label in any case
LABEL_VALUES_PER_LITERAL = 3  # and so many more for each literal `x = value` that it has
SWEPT_HOLE = 64  # in values: in a hole up to this wide, the literals `x = value` that exist are set false
VALUES_PER_RANGE = 4  # `x in S` goes by values if `x` has at most so many for each range of S, and else by bounds

# Array access.
SELECTED_CELLS = 250_000  # a budget of cells that have a literal each
SELECTED_PAIRS = 60_000  # a budget of pairs of a row and a column, whose literals must be made
MATCHED_VALUES = 200_000  # a budget of values of variable cells, each tied to the same value of the result
ALWAYS_AFFORDABLE_CELLS = 4  # in one access: a propagator would be no smaller

# Division, remainder and power.
TABULATED_PAIRS = 100_000  # a budget of pairs of operand values that are listed in tables
MOST_DIVISION_PAIRS = 400  # in one operation; beyond that, bounds reason well enough

# Counting.
COUNTED_VALUES = 200_000  # a budget of literals `x = value`, for each kind of constraint
ALWAYS_AFFORDABLE_VALUES = 8  # for each variable of a constraint
SPARSEST_VALUES = 40  # values for each variable of a constraint; with more, most stay unused and say little
DIFFERENT_PAIRS = 20_000  # a budget of disequations, for `all_different` on wide domains

# Tables and automata.
LISTED_STEPS = 400_000  # a budget of cells and transitions that clauses speak of
ALWAYS_LISTED_STEPS = 500  # in one constraint: a graph would be no smaller
DENSE_TABLE = 3  # a table that lists one in so many of all possible rows seldom prunes early
MOST_SUPPORTED_ROWS = 40  # possible rows; with more, a dense table only forbids the rows that it lacks

# Tasks: pairs that get a literal for which of them comes first.
DISJUNCTIVE_PAIRS = 120_000  # a budget
CUMULATIVE_PAIRS = 20_000  # a budget; it is smaller, since the timetable does without them

# Energy reasoning, which takes time with the square of the tasks.
FEWEST_ENERGY_TASKS = 4  # the pairs say as much about fewer
MOST_ENERGY_TASKS = 200
