% One unit flows from the first city to each other one.
include "problem.mzn";

array [CITY, CITY] of var 0..1: arc;
array [CITY, CITY] of var 0..cities - 1: flow;
constraint forall(a in CITY)(arc[a, a] = 0 /\ sum(arc[a, ..]) = 1 /\ sum(arc[.., a]) = 1);
constraint forall(a, b in CITY)(flow[a, b] <= (cities - 1) * arc[a, b]);
constraint forall(a in 2..cities)(sum(flow[.., a]) - sum(flow[a, ..]) = 1);
solve minimize sum(a, b in CITY)(d[a, b] * arc[a, b]);
