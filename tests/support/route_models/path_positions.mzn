include "places.mzn";
array [PLACE] of var PLACE: visit;
constraint all_different(visit);
solve minimize sum(k in 1..n - 1)(d[visit[k], visit[k + 1]]);
