% One constraint, which the data gives as `holds`. It stands in a disjunction, so that no neighbourhood keeps it true.
include "globals.mzn";
int: n;
set of int: N = 1..n;
array[N] of var N: x;
array[N] of var N: y;
var bool: holds;
var 2..100: p;
var 2..100: q;
constraint holds \/ p * q in {101, 103, 107};  % primes, so the constraint must hold after all
solve minimize sum(i in N)((i mod 7 - 3) * x[i] + (i mod 5 - 2) * y[i]);
