include "places.mzn";
array [PLACE] of var PLACE: previous;
array [PLACE] of var 0..horizon: arrival;
array [PLACE] of var 0..horizon: departure;
constraint circuit(previous) /\ departure[1] = 0;
constraint forall(i in PLACE)(arrival[i] = departure[previous[i]] + d[previous[i], i]);
constraint forall(i in 2..n)(departure[i] = max(arrival[i], opens[i]) + service[i] /\ arrival[i] <= closes[i]);
solve minimize sum(i in PLACE)(d[previous[i], i]);
