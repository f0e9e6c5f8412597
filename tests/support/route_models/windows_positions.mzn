include "places.mzn";
array [PLACE] of var PLACE: visit;
array [PLACE] of var 0..horizon: time;
constraint all_different(visit) /\ visit[1] = 1 /\ time[1] = 0;
constraint forall(i in PLACE)(opens[i] <= time[i] /\ time[i] <= closes[i]);
constraint forall(k in 1..n - 1)(time[visit[k + 1]] >= time[visit[k]] + service[visit[k]] + d[visit[k], visit[k + 1]]);
solve minimize sum(k in PLACE)(d[visit[k], visit[k mod n + 1]]);
