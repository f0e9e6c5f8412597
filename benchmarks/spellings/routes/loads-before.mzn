% A customer's load follows from its predecessor's, unless that is a depot.
include "problem.mzn";

set of int: NODE = 1..customers + vehicles;
array [NODE] of PLACE: places = [place(i) | i in NODE];
array [NODE] of var NODE: next;
array [NODE] of var NODE: previous;
array [CUSTOMER] of var 0..capacity: load;
constraint circuit(next) /\ inverse(next, previous);
constraint forall(c in CUSTOMER)(load[c] = if previous[c] > customers then demand[c] else load[previous[c]] + demand[c] endif);
solve minimize sum(i in NODE)(d[places[i], places[next[i]]]);
