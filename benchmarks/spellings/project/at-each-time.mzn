include "problem.mzn";

array [TASK] of var TIME: start;
array [TASK] of var TIME: end = [start[i] + duration[i] | i in TASK];
constraint forall(i in TASK, j in successors[i])(start[j] >= end[i]);
constraint forall(r in RESOURCE, t in 0..horizon - 1)(
  sum(i in TASK)(if start[i] <= t /\ t < end[i] then usage[i, r] else 0 endif) <= capacity[r]);
solve minimize max(end);
