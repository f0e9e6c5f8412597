% Only the customers have a load, so a lookup by a successor may be undefined.
include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of PLACE: places = [place(i) | i in NODE];
array [NODE] of var NODE: next;
array [CUSTOMER] of var 0..capacity: load;
constraint circuit(next) /\ forall(c in CUSTOMER)(load[c] >= demand[c]);
constraint forall(c in CUSTOMER where next[c] in CUSTOMER)(load[next[c]] >= load[c] + demand[next[c]]);
solve minimize sum(i in NODE)(d[places[i], places[next[i]]]);
