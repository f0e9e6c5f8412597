% The fewest bins, with conflicts and with symmetry breaking.
include "globals.mzn";
int: n = 7;
array[1..n] of var 1..5: bin;
var 1..n: used :: add_to_output;

constraint used = nvalue(bin);
constraint bin_packing(10, bin, [dice(i, 2..7) | i in 1..n]);
constraint forall(i in 1..3)(bin[i] != bin[dice(20 + i, 4..n)]);
constraint symmetry_breaking_constraint(seq_precede_chain(bin));
solve :: int_search(bin, input_order, indomain_min) minimize used;
