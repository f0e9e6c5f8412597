include "fleet.mzn";
array [NODE] of var 0..capacity: load;
array [NODE] of var 0..horizon: time;
constraint forall(i in START)(load[i] = 0 /\ time[i] = 0);
constraint forall(i in CUSTOMER union START)(
  load[next[i]] = load[i] + weight[i] /\ time[i] + travel[i, next[i]] <= time[next[i]]
);
solve minimize sum(i in END)(time[i]);
