include "fleet.mzn";
array [1..vehicles] of int: size = [capacity * (2 + v mod 3) div 3 + 2 | v in 1..vehicles];
array [NODE] of var 1..vehicles: vehicle;
array [NODE] of var 0..max(size): load;
constraint forall(v in 1..vehicles)(vehicle[n - 1 + v] = v /\ vehicle[min(END) - 1 + v] = v);
constraint forall(i in START)(load[i] = 0);
constraint forall(i in CUSTOMER union START)(vehicle[next[i]] = vehicle[i] /\ load[next[i]] = load[i] + weight[i]);
constraint forall(i in CUSTOMER union END)(load[i] <= size[vehicle[i]]);
solve minimize sum(i in NODE)(travel[i, next[i]]) + sum(i in START)(30 * (next[i] in CUSTOMER));
