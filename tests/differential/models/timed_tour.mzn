% One tour by predecessors, whose objective reads the times.
include "circuit.mzn";
int: n = 6;
array[1..n, 1..n] of int: way = array2d(1..n, 1..n, [dice(7 * i + j, 1..6) | i, j in 1..n]);
array[1..n] of var 1..n: previous;
array[1..n] of var 0..45: arrival;
var 0..400: lateness :: add_to_output;

constraint lateness = sum(i in 2..n)(dice(i, 1..2) * max(0, arrival[i] - dice(60 + i, 2..12)));
constraint circuit(previous);
constraint arrival[1] = 0;
constraint forall(i in 2..n)(arrival[i] >= dice(70 + i, 0..9));
constraint forall(i in 2..n)(arrival[i] >= arrival[previous[i]] + way[previous[i], i]);
solve :: int_search(previous ++ arrival, input_order, indomain_min) minimize lateness;
