% A resource, two modes for each task, a greatest lag, and a price for being early as well as late.
include "cumulative.mzn";
int: n = 4;
array[1..n] of var 0..10: start;
array[1..n] of var 1..2: mode;
array[1..n] of var int: duration = [[dice(i, 1..2), dice(10 + i, 3..4)][mode[i]] | i in 1..n];
array[1..n] of var int: usage = [[dice(20 + i, 3..4), dice(30 + i, 1..2)][mode[i]] | i in 1..n];
var 0..200: price :: add_to_output;

constraint price = sum(i in 1..n)(dice(40 + i, 1..3) * abs(start[i] + duration[i] - dice(50 + i, 3..6)));
constraint cumulative(start, duration, usage, 4);
constraint start[1] + duration[1] <= start[3] /\ start[3] <= start[1] + 4;
solve :: int_search(mode ++ start, input_order, indomain_min) minimize price;
