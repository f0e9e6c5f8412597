% A colour is used only after the one before it.
include "problem.mzn";

array [VERTEX] of var COLOUR: colour;
constraint forall(u in VERTEX, v in neighbours[u] where u < v)(colour[u] != colour[v]);
constraint colour[1] = 1 /\ forall(v in 2..vertices)(colour[v] <= 1 + max(colour[1..v - 1]));
solve minimize max(colour);
