% Arcs for each vehicle, and one order for all.
include "problem.mzn";

array [PLACE, PLACE, VEHICLE] of var 0..1: arc;
array [CUSTOMER] of var 1..customers: step;
constraint forall(v in VEHICLE, a in PLACE)(arc[a, a, v] = 0 /\ sum(arc[a, .., v]) = sum(arc[.., a, v]));
constraint forall(c in CUSTOMER)(sum(arc[c, .., ..]) = 1);
constraint forall(v in VEHICLE)(sum(arc[0, .., v]) <= 1 /\ sum(c in CUSTOMER)(demand[c] * sum(arc[c, .., v])) <= capacity);
constraint forall(a, b in CUSTOMER where a != b)(step[b] >= step[a] + 1 - customers * (1 - sum(arc[a, b, ..])));
solve minimize sum(a, b in PLACE, v in VEHICLE)(d[a, b] * arc[a, b, v]);
