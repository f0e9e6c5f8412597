include "fleet.mzn";
% What is picked up at an odd customer is delivered to the next one.
set of int: PICKUP = {i | i in 1..n - 2 where i mod 2 = 1};
array [NODE] of int: change = [if i in PICKUP then weight[i] elseif i - 1 in PICKUP then -weight[i - 1] else 0 endif | i in NODE];
array [NODE] of var 1..vehicles: vehicle;
array [NODE] of var 0..12: load;
array [NODE] of var 0..700: time;
constraint forall(v in 1..vehicles)(vehicle[n - 1 + v] = v /\ vehicle[min(END) - 1 + v] = v);
constraint forall(i in START)(load[i] = 0 /\ time[i] = 0);
constraint forall(i in CUSTOMER union START)(
  vehicle[next[i]] = vehicle[i] /\ load[next[i]] = load[i] + change[i] /\ time[next[i]] >= time[i] + 1 + travel[i, next[i]]
);
constraint forall(i in PICKUP)(vehicle[i] = vehicle[i + 1] /\ time[i] < time[i + 1]);
solve minimize sum(i in NODE)(travel[i, next[i]]);
