% All rosters under an automaton, cardinalities and a table.
include "globals.mzn";
array[1..2, 1..4] of var 1..3: shift :: add_to_output;

constraint forall(p in 1..2)(regular(shift[p, ..], 3, 3, [|1, 2, 3|1, 0, 3|1, 0, 0|], dice(p, 1..3), 1..3));
constraint forall(d in 1..4)(global_cardinality(shift[.., d], [1, 2, 3], [0, 0, 0], [1 + d mod 2, 1, 1]));
constraint table(shift[1, 1..2], array2d(1..6, 1..2, [dice(10 + i, 1..3) | i in 1..12]));
constraint count(array1d(shift), 1) <= dice(40, 3..5);
solve satisfy;
