include "problem.mzn";

array [VERTEX] of var COLOUR: colour;
constraint forall(u in VERTEX, v in neighbours[u])(abs(colour[u] - colour[v]) >= 1);
solve minimize nvalue(colour);
