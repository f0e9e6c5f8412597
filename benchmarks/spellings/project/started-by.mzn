% A 0/1 variable for whether a task has started by each time.
include "problem.mzn";

array [TASK, TIME] of var 0..1: started;
function var int: by(TASK: i, int: t) = if t < 0 then 0 else started[i, t] endif;
constraint forall(i in TASK)(started[i, horizon - duration[i]] = 1 /\ forall(t in 1..horizon)(started[i, t - 1] <= started[i, t]));
constraint forall(i in TASK, j in successors[i], t in TIME)(started[j, t] <= by(i, t - duration[i]));
constraint forall(r in RESOURCE, t in TIME)(sum(i in TASK)(usage[i, r] * (by(i, t) - by(i, t - duration[i]))) <= capacity[r]);
solve minimize max(i in TASK)(duration[i] + sum(t in TIME)(1 - started[i, t]));
