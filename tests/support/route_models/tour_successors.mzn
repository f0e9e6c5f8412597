include "places.mzn";
array [PLACE] of var PLACE: next;
constraint circuit(next);
solve minimize sum(i in PLACE)(d[i, next[i]]);
