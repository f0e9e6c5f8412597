include "problem.mzn";

array [COLOUR] of var set of VERTEX: class;
constraint partition_set(class, VERTEX);
constraint forall(u in VERTEX, v in neighbours[u] where u < v, c in COLOUR)(u in class[c] -> not (v in class[c]));
solve minimize sum(c in COLOUR)(class[c] != {});
