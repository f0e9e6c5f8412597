% A 0/1 variable for each arc, with loads that grow.
include "problem.mzn";

array [PLACE, PLACE] of var 0..1: arc;
array [CUSTOMER] of var 0..capacity: load;
constraint forall(a in PLACE)(arc[a, a] = 0 /\ sum(arc[a, ..]) = sum(arc[.., a]));
constraint forall(c in CUSTOMER)(sum(arc[.., c]) = 1 /\ load[c] >= demand[c]);
constraint sum(arc[0, ..]) <= vehicles;
constraint forall(a, b in CUSTOMER where a != b)(load[b] >= load[a] + demand[b] - capacity * (1 - arc[a, b]));
solve minimize sum(a, b in PLACE)(d[a, b] * arc[a, b]);
