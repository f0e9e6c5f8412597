% All routes in one row, where the depot separates them and empties the vehicle.
include "problem.mzn";

int: length = customers + vehicles + 1;
array [1..length] of var PLACE: stop;
array [1..length] of var 0..capacity: load;
constraint stop[1] = 0 /\ stop[length] = 0 /\ load[1] = 0;
constraint global_cardinality(stop, [a | a in PLACE], [vehicles + 1] ++ [1 | c in CUSTOMER]);
constraint forall(k in 2..length)(load[k] = if stop[k] = 0 then 0 else load[k - 1] + demand[stop[k]] endif);
solve minimize sum(k in 2..length)(d[stop[k - 1], stop[k]]);
