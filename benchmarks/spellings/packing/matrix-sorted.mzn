% The used bins come first, and the fullest of them before the others.
include "problem.mzn";

array [ITEM, BIN] of var 0..1: e;
array [BIN] of var 0..1: y;
array [BIN] of var 0..capacity: load;
constraint forall(i in ITEM)(sum(e[i, ..]) = 1);
constraint forall(b in BIN)(load[b] = sum(i in ITEM)(size[i] * e[i, b]) /\ load[b] <= capacity * y[b]);
constraint forall(b in 2..bins)(y[b] <= y[b - 1] /\ load[b] <= load[b - 1]);
solve minimize sum(y);
