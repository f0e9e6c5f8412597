% The rank rises by one from each city to the next, and starts again after the last.
include "problem.mzn";

array [CITY] of var CITY: next;
array [CITY] of var 0..cities - 1: pos;
constraint all_different(next) /\ all_different(pos) /\ pos[1] = 0;
constraint forall(a in CITY)(pos[next[a]] = (pos[a] + 1) mod cities);
solve minimize sum(a in CITY)(d[a, next[a]]);
