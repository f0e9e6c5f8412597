% A Boolean for each colour in use, and the lower colours first.
include "problem.mzn";

array [VERTEX] of var COLOUR: colour;
array [COLOUR] of var bool: used;
constraint forall(u in VERTEX, v in neighbours[u] where u < v)(colour[u] != colour[v]);
constraint forall(v in VERTEX)(used[colour[v]]) /\ forall(c in 2..colours)(used[c] -> used[c - 1]) /\ colour[1] = 1;
solve minimize sum(used);
