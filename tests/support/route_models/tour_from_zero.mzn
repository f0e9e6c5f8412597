include "places.mzn";
array [0..n - 1] of var 0..n - 1: next;
array [0..n - 1] of var int: leg = array1d(0..n - 1, [d[i + 1, next[i] + 1] + 3 * (i < next[i]) | i in 0..n - 1]);
constraint circuit(next);
solve maximize 10000 - 2 * sum(leg);
