include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var PLACE: order;
constraint all_different(next) /\ order[1] = 1;
constraint forall(i in PLACE)(next[i] != 1 -> order[next[i]] = order[i] + 1);
solve minimize sum(i in PLACE)(d[i, next[i]]);
