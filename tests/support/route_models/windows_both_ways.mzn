include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var PLACE: previous;
array [PLACE] of var 0..horizon: time;
constraint circuit(next) /\ forall(i in PLACE)(previous[next[i]] = i) /\ time[1] = 0;
constraint forall(i in PLACE)(opens[i] <= time[i] /\ time[i] <= closes[i]);
constraint forall(i in 2..n)(time[i] >= time[previous[i]] + service[previous[i]] + d[previous[i], i]);
solve minimize sum(i in PLACE)(d[i, next[i]]);
