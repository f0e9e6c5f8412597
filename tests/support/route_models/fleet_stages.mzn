include "fleet.mzn";
% Arrival, service and departure are all variables, and each odd customer sends something to the next one.
array [NODE] of var 1..vehicles: vehicle;
array [NODE] of var 0..700: arrival;
array [NODE] of var 0..700: begin;
array [NODE] of var 0..700: departure;
constraint forall(v in 1..vehicles)(vehicle[n - 1 + v] = v /\ vehicle[min(END) - 1 + v] = v);
constraint forall(i in START)(arrival[i] = 0 /\ begin[i] = 0 /\ departure[i] = 0);
constraint forall(i in CUSTOMER)(arrival[i] <= begin[i] /\ begin[i] + 1 <= departure[i]);
constraint forall(i in END)(arrival[i] = begin[i] /\ begin[i] = departure[i]);
constraint forall(i in CUSTOMER union START)(
  vehicle[next[i]] = vehicle[i] /\ arrival[next[i]] = departure[i] + travel[i, next[i]]
);
constraint forall(i in 1..n - 2 where i mod 2 = 1)(
  vehicle[i] = vehicle[i + 1] /\ departure[i] + travel[i, i + 1] <= arrival[i + 1]
);
solve minimize sum(i in NODE)(travel[i, next[i]]);
