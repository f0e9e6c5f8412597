% The order of the visits, with each city's successor beside it.
include "problem.mzn";

array [CITY] of var CITY: visit;
array [CITY] of var CITY: next;
constraint all_different(visit) /\ all_different(next) /\ visit[1] = 1;
constraint forall(k in CITY)(next[visit[k]] = visit[k mod cities + 1]);
solve minimize sum(a in CITY)(d[a, next[a]]);
