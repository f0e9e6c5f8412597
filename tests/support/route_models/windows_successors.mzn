include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var 0..horizon: time;
constraint circuit(next) /\ time[1] = 0;
constraint forall(i in PLACE)(opens[i] <= time[i] /\ time[i] <= closes[i]);
constraint forall(i in PLACE)(next[i] != 1 -> time[next[i]] >= time[i] + service[i] + d[i, next[i]]);
solve minimize sum(i in PLACE)(d[i, next[i]]);
