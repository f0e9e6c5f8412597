% The goods flow along the arcs.
include "problem.mzn";

array [PLACE, PLACE] of var bool: arc;
array [PLACE, PLACE] of var 0..capacity: flow;
constraint forall(a in PLACE)(not arc[a, a]) /\ sum(arc[0, ..]) <= vehicles;
constraint forall(c in CUSTOMER)(sum(arc[c, ..]) = 1 /\ sum(arc[.., c]) = 1);
constraint forall(a, b in PLACE)(flow[a, b] <= capacity * arc[a, b]);
constraint forall(c in CUSTOMER)(sum(flow[.., c]) = demand[c] + sum(flow[c, ..]));
solve minimize sum(a, b in PLACE)(d[a, b] * arc[a, b]);
