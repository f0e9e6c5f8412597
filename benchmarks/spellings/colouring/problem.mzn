% Neighbours get different colours, and few colours are used.
include "globals.mzn";
int: vertices;
set of int: VERTEX = 1..vertices;
array [VERTEX] of set of VERTEX: neighbours;
int: colours = min(vertices, 24);
set of int: COLOUR = 1..colours;
