include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var 0..horizon: time;
constraint circuit(next) /\ time[1] = 0;
constraint forall(i in PLACE)(next[i] != 1 -> time[next[i]] >= time[i] + d[i, next[i]]);
constraint forall(i in 2..n - 1 where (i * i) mod n >= i)(time[i] < time[(i * i) mod n + 1]);
solve minimize sum(i in PLACE)(d[i, next[i]]);
