% The fewest colours, with different ones at the ends of each edge. An edge may be listed at either end or at both.
int: vertices;
array [1..vertices] of set of int: neighbours;

array [1..vertices] of var 1..1 + max (around in neighbours) (card(around)): shade;

constraint forall (one in 1..vertices, other in neighbours[one] where one < other \/ not (one in neighbours[other])) (
  shade[one] != shade[other]
);
solve minimize max(shade);
