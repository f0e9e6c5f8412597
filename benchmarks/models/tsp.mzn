% The shortest round trip through points of the plane, with distances rounded to integers.
include "circuit.mzn";

int: cities;
array [1..cities] of int: x;
array [1..cities] of int: y;

function int: apart(int: a, int: b) = round(sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b])));

array [1..cities] of var 1..cities: successor;

constraint circuit(successor);
solve minimize sum (from in 1..cities) ([apart(from, to) | to in 1..cities][successor[from]]);
