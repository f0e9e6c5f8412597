% Tasks share one resource, and each should start near its due date.
include "cumulative.mzn";

int: horizon;
int: capacity;
array [int] of int: duration;
array [int] of int: usage;
array [int] of int: due;
array [index_set(due)] of var 0..horizon: start;

constraint cumulative(start, duration, usage, capacity);
solve minimize sum (task in index_set(due)) (abs(start[task] - due[task]));
