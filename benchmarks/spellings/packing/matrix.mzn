% The used bins come first.
include "problem.mzn";

array [BIN, ITEM] of var bool: holds;
array [BIN] of var bool: used;
constraint forall(i in ITEM)(sum(holds[.., i]) = 1);
constraint forall(b in BIN)(sum(i in ITEM)(size[i] * holds[b, i]) <= capacity /\ forall(i in ITEM)(holds[b, i] -> used[b]));
constraint forall(b in 2..bins)(used[b] -> used[b - 1]);
solve minimize sum(used);
