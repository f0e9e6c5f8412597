% Arcs, visits and an order for each vehicle.
include "problem.mzn";

array [VEHICLE, PLACE, PLACE] of var bool: arc;
array [VEHICLE, CUSTOMER] of var bool: serves;
array [VEHICLE, CUSTOMER] of var CUSTOMER: step;
constraint forall(v in VEHICLE, a in PLACE)(not arc[v, a, a]);
constraint forall(c in CUSTOMER)(sum(serves[.., c]) = 1);
constraint forall(v in VEHICLE, c in CUSTOMER)(sum(arc[v, c, ..]) = serves[v, c] /\ sum(arc[v, .., c]) = serves[v, c]);
constraint forall(v in VEHICLE)(sum(arc[v, 0, ..]) <= 1 /\ sum(c in CUSTOMER)(demand[c] * serves[v, c]) <= capacity);
constraint forall(v in VEHICLE, a, b in CUSTOMER where a != b)(arc[v, a, b] -> step[v, b] > step[v, a]);
solve minimize sum(v in VEHICLE, a, b in PLACE)(d[a, b] * arc[v, a, b]);
