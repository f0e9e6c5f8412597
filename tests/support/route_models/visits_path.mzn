include "places.mzn";
array [PLACE] of var PLACE: next;
array [PLACE] of var 0..max(d): leg;
var 0..200 + 4 * n: fuel = sum(leg);
constraint subcircuit(next) /\ next[2] = 1;
constraint forall(i in PLACE)(leg[i] = d[i, next[i]]);
solve maximize sum(i in PLACE)(bool2int(next[i] != i) * demand[i]);
