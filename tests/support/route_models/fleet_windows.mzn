include "fleet.mzn";
array [NODE] of var NODE: previous;
array [NODE] of var 1..vehicles: vehicle;
array [NODE] of var 0..capacity: load;
array [NODE] of var 0..horizon: time;
constraint inverse(next, previous);
constraint forall(v in 1..vehicles)(vehicle[n - 1 + v] = v /\ vehicle[min(END) - 1 + v] = v);
constraint forall(i in START)(load[i] = 0 /\ time[i] = 0);
constraint forall(i in CUSTOMER)(time[i] in opens[at[i]]..closes[at[i]]);
constraint forall(i in CUSTOMER union START)(
  vehicle[next[i]] = vehicle[i] /\ time[next[i]] >= time[i] + service[at[i]] + travel[i, next[i]]
);
constraint forall(i in CUSTOMER union END)(load[i] = load[previous[i]] + weight[i]);
solve minimize sum(i in NODE)(travel[i, next[i]]);
