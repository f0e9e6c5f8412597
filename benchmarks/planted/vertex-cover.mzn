% The same, by the vertices that are left out.
include "graph.mzn";
array[VERTEX] of var 0..1: left_out;
constraint forall(e in EDGE)(left_out[edge[e, 1]] + left_out[edge[e, 2]] >= 1);
solve maximize sum(weight) - sum(v in VERTEX)(weight[v] * left_out[v]);
