include "fleet.mzn";
array [NODE] of var 0..capacity: load;
constraint forall(i in START)(load[i] = 0);
constraint forall(i in CUSTOMER union START)(load[next[i]] = load[i] + weight[i]);
solve minimize sum(i in NODE)(travel[i, next[i]]);
