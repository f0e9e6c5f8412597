% A job shop. The models beside this one add a rule.
include "globals.mzn";
int: jobs;
int: machines;
int: workers;
set of int: JOB = 1..jobs;
set of int: STEP = 1..machines;
array [JOB, STEP] of STEP: machine;
array [JOB, STEP] of int: duration;
array [JOB] of int: due;
array [JOB] of int: weight;
int: horizon = sum(duration);
array [JOB, STEP] of var 0..horizon: start;
array [JOB, STEP] of var 1..max(duration): taken;
constraint forall(j in JOB, k in 2..machines)(start[j, k] >= start[j, k - 1] + taken[j, k - 1]);
constraint forall(m in STEP)(disjunctive(
  [start[j, k] | j in JOB, k in STEP where machine[j, k] = m], [taken[j, k] | j in JOB, k in STEP where machine[j, k] = m]));
array [JOB] of var int: finish = [start[j, machines] + taken[j, machines] | j in JOB];
