include "problem.mzn";

array [BIN] of var set of ITEM: content;
constraint all_disjoint(content) /\ array_union(content) = ITEM;
constraint forall(b in BIN)(sum(i in content[b])(size[i]) <= capacity);
solve minimize sum(b in BIN)(card(content[b]) > 0);
