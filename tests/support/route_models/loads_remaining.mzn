include "fleet.mzn";
array [NODE] of var 0..capacity: left;
constraint forall(i in START)(left[i] = capacity);
constraint forall(i in CUSTOMER union START)(left[next[i]] <= left[i] - weight[next[i]]);
solve minimize sum(i in NODE)(travel[i, next[i]]);
