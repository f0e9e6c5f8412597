% A 0/1 variable for each task and time at which it may end, and no variable for that time.
include "problem.mzn";

array [TASK, TIME] of var 0..1: ends;
var TIME: makespan;
function var int: end(TASK: i) = sum(t in TIME)(t * ends[i, t]);
constraint forall(i in TASK)(sum(ends[i, ..]) = 1 /\ forall(t in 0..duration[i] - 1)(ends[i, t] = 0) /\ end(i) <= makespan);
constraint forall(i in TASK, j in successors[i])(end(i) <= end(j) - duration[j]);
constraint forall(r in RESOURCE, t in 1..horizon)(
  sum(i in TASK, later in t..min(horizon, t + duration[i] - 1))(usage[i, r] * ends[i, later]) <= capacity[r]);
solve minimize makespan;
