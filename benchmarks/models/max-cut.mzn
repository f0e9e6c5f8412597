% Split the vertices in two, for the greatest weight of the edges between the parts.
int: vertices;
int: edges;
array [1..edges] of int: tail;
array [1..edges] of int: head;
array [1..edges] of int: weight;

array [1..vertices] of var bool: left;

solve maximize sum (edge in 1..edges) (weight[edge] * (left[tail[edge]] xor left[head[edge]]));
