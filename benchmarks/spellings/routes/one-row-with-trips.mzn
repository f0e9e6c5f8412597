% All routes in one row, with the number of each stop's trip beside it.
include "problem.mzn";

int: L = customers + vehicles - 1;
array [1..L] of var PLACE: stop;
array [1..L] of var VEHICLE: trip;
constraint alldifferent_except_0(stop) /\ count(stop, 0) = vehicles - 1;
constraint trip[1] = 1 + (stop[1] = 0) /\ forall(k in 2..L)(trip[k] = trip[k - 1] + (stop[k] = 0));
constraint forall(v in VEHICLE)(sum(k in 1..L)(demand[stop[k]] * (trip[k] = v)) <= capacity);
solve minimize d[0, stop[1]] + sum(k in 2..L)(d[stop[k - 1], stop[k]]) + d[stop[L], 0];
