include "problem.mzn";

array [VERTEX, COLOUR] of var 0..1: has;
array [COLOUR] of var 0..1: used;
constraint forall(v in VERTEX)(sum(has[v, ..]) = 1 /\ forall(c in COLOUR)(has[v, c] <= used[c]));
constraint forall(u in VERTEX, v in neighbours[u] where u < v, c in COLOUR)(has[u, c] + has[v, c] <= used[c]);
constraint forall(c in 2..colours)(used[c] <= used[c - 1]);
solve minimize sum(used);
