include "problem.mzn";

array [int] of int: flat = array1d(distance);
array [N] of var 0..n - 1: location;
constraint forall(k in 0..n - 1)(count(location, k) = 1);
solve minimize sum(i, j in N)(flow[i, j] * flat[n * location[i] + location[j] + 1]);
