include "fleet.mzn";
array [NODE] of var 0..horizon: time;
constraint forall(i in START)(time[i] = 0);
constraint forall(i in CUSTOMER union START)(time[next[i]] = time[i] + 10 + travel[i, next[i]]);
solve minimize max(i in END)(time[i]);
