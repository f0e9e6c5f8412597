% What enters a city leaves it, and the steps are counted exactly.
include "problem.mzn";

array [CITY, CITY] of var 0..1: arc;
array [CITY] of var 0..cities - 1: step;
constraint step[1] = 0 /\ forall(a in CITY)(arc[a, a] = 0);
constraint forall(a in CITY)(sum(arc[a, ..]) = 1 /\ sum(arc[.., a]) = sum(arc[a, ..]));
constraint forall(a in CITY, b in 2..cities where a != b)(arc[a, b] = 1 -> step[b] = step[a] + 1);
solve minimize sum(a, b in CITY)(d[a, b] * arc[a, b]);
