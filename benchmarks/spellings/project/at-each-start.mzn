include "problem.mzn";

array [TASK] of var TIME: start;
constraint forall(i in TASK, j in successors[i])(start[j] >= start[i] + duration[i]);
constraint forall(r in RESOURCE, j in TASK where duration[j] > 0 /\ usage[j, r] > 0)(
  usage[j, r] + sum(i in TASK where i != j)(usage[i, r] * (start[i] <= start[j] /\ start[j] < start[i] + duration[i])) <= capacity[r]);
solve minimize max(i in TASK)(start[i] + duration[i]);
