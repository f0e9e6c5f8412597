% Each city is counted once, the distances are a flat array, and one of the two directions is forbidden.
include "problem.mzn";

array [int] of int: flat = array1d(d);
array [CITY] of var CITY: visit;
constraint global_cardinality(visit, [a | a in CITY], [1 | a in CITY]);
constraint visit[1] = 1 /\ visit[2] < visit[cities];
solve minimize sum(k in CITY)(flat[(visit[k] - 1) * cities + visit[k mod cities + 1]]);
