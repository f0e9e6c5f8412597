include "problem.mzn";

array [TASK] of var TIME: start;
constraint forall(i in TASK, j in successors[i])(start[j] >= start[i] + duration[i]);
constraint forall(r in RESOURCE)(cumulative(start, duration, usage[.., r], capacity[r]));
solve minimize max(i in TASK)(start[i] + duration[i]);
