include "places.mzn";
array [PLACE] of var PLACE: visit;
constraint all_different(visit) /\ visit[1] = 1;
solve minimize sum(k in PLACE)(d[visit[k], visit[k mod n + 1]]);
