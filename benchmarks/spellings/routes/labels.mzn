% Each node knows its vehicle, and the loads are sums.
include "problem.mzn";

set of int: NODE = 1..customers + 2 * vehicles;
array [NODE] of var NODE: next;
array [NODE] of var VEHICLE: vehicle;
constraint circuit(next);
constraint forall(v in VEHICLE)(let { int: start = customers + v; int: end = start + vehicles } in
  vehicle[start] = v /\ vehicle[end] = v /\ next[end] = customers + v mod vehicles + 1);
constraint forall(a in 1..customers + vehicles)(vehicle[next[a]] = vehicle[a]);
constraint forall(v in VEHICLE)(sum(c in CUSTOMER where vehicle[c] = v)(demand[c]) <= capacity);
solve minimize sum(a in NODE)([d[place(a), place(b)] | b in NODE][next[a]]);
