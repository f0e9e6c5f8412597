include "places.mzn";
array [PLACE] of var PLACE: visit;
array [PLACE] of var 0..horizon: time;  % by position
constraint all_different(visit) /\ visit[1] = 1 /\ time[1] = 0;
constraint forall(k in 2..n)(time[k] = max(opens[visit[k]], time[k - 1] + service[visit[k - 1]] + d[visit[k - 1], visit[k]]));
constraint forall(k in 2..n)(time[k] <= closes[visit[k]]);
solve minimize sum(k in PLACE)(d[visit[k], visit[k mod n + 1]]);
