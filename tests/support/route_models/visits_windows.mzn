include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var bool: visited;
array [PLACE] of var 0..horizon: time;
constraint subcircuit(next) /\ visited[1] /\ time[1] = 0;
constraint forall(i in PLACE)(visited[i] <-> next[i] != i);
constraint forall(i in PLACE)(opens[i] <= time[i] /\ time[i] <= closes[i]);
constraint forall(i in PLACE)(visited[i] /\ next[i] != 1 -> time[next[i]] >= time[i] + 9 + d[i, next[i]]);
solve minimize sum(i in PLACE)(d[i, next[i]] + 25 * demand[i] * (not visited[i]));
