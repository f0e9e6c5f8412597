% The heaviest set of vertices with no edge between them.
include "graph.mzn";
array[VERTEX] of var bool: chosen;
constraint forall(e in EDGE)(not (chosen[edge[e, 1]] /\ chosen[edge[e, 2]]));
solve maximize sum(v in VERTEX)(weight[v] * chosen[v]);
