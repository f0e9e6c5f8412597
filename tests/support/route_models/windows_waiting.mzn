include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var 0..horizon: arrival;
array [PLACE] of var 0..horizon: start;
constraint circuit(next) /\ start[1] = 0;
constraint forall(i in 2..n)(start[i] >= arrival[i] /\ start[i] in opens[i]..closes[i]);
constraint forall(i in PLACE)(arrival[next[i]] = start[i] + service[i] + d[i, next[i]]);
solve minimize sum(i in PLACE)(d[i, next[i]]);
