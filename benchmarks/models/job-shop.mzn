% Each job passes every machine once, in its own order. End as early as possible.
include "disjunctive.mzn";

int: jobs;
int: machines;
array [1..jobs, 1..machines] of int: machine;
array [1..jobs, 1..machines] of int: duration;

array [1..jobs, 1..machines] of var 0..sum(duration): begin;

constraint forall (job in 1..jobs, step in 2..machines) (begin[job, step] >= begin[job, step - 1] + duration[job, step - 1]);
constraint forall (used in 1..machines) (
  disjunctive(
    [begin[job, step] | job in 1..jobs, step in 1..machines where machine[job, step] = used],
    [duration[job, step] | job in 1..jobs, step in 1..machines where machine[job, step] = used]
  )
);
solve minimize max (job in 1..jobs) (begin[job, machines] + duration[job, machines]);
