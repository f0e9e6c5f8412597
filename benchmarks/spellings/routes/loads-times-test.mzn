% A product with a test puts the load back to 0 at each depot.
include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of PLACE: places = [place(i) | i in NODE];
array [NODE] of var NODE: next;
array [NODE] of var 0..capacity: load;
constraint circuit(next);
constraint forall(i in NODE)(load[next[i]] = (next[i] <= customers) * (load[i] + demand[places[next[i]]]));
solve minimize sum(i in NODE)(d[places[i], places[next[i]]]);
