% A graph with a weight on each vertex.
array[int] of int: weight;
array[int, 1..2] of int: edge;
set of int: VERTEX = index_set(weight);
set of int: EDGE = index_set_1of2(edge);
