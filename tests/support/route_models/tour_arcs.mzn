include "places.mzn";
array [PLACE, PLACE] of var bool: arc;
array [PLACE] of var PLACE: order;
constraint forall(i in PLACE)(not arc[i, i] /\ sum(arc[i, ..]) = 1 /\ sum(arc[.., i]) = 1) /\ order[1] = 1;
constraint forall(i, j in 2..n where i != j)(order[i] - order[j] + n * arc[i, j] <= n - 1);
solve minimize sum(i, j in PLACE)(d[i, j] * arc[i, j]);
