include "problem.mzn";

array [VERTEX] of var COLOUR: colour;
constraint forall(u in VERTEX, v in neighbours[u] where u < v)(colour[u] != colour[v]);
solve minimize max(colour);
