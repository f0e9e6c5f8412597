% A subcircuit for each vehicle, in which the depot is node 1.
include "problem.mzn";

set of int: NODE = 1..customers + 1;
array [VEHICLE, NODE] of var NODE: next;
array [CUSTOMER] of var VEHICLE: vehicle;
constraint forall(v in VEHICLE)(subcircuit(next[v, ..]));
constraint forall(v in VEHICLE, c in CUSTOMER)(vehicle[c] = v <-> next[v, c + 1] != c + 1);
constraint forall(v in VEHICLE, c in CUSTOMER)(next[v, 1] = 1 -> next[v, c + 1] = c + 1);
constraint bin_packing(capacity, vehicle, [demand[c] | c in CUSTOMER]);
solve minimize sum(v in VEHICLE, a in NODE)(d[a - 1, next[v, a] - 1]);
