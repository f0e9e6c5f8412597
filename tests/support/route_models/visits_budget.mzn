include "places.mzn";
array [PLACE] of var PLACE: next;
constraint subcircuit(next) /\ next[1] != 1;
constraint sum(i in PLACE)(d[i, next[i]]) <= 200 + 4 * n;
solve maximize sum(i in PLACE)(demand[i] * (next[i] != i));
