% Each job visits every machine once, in an order of its own. The last job should end early.
include "globals.mzn";
int: jobs;
int: machines;
set of int: JOB = 1..jobs;
set of int: MACHINE = 1..machines;
array [JOB, MACHINE] of MACHINE: machine;  % by step
array [JOB, MACHINE] of int: duration;  % by step
array [JOB, MACHINE] of int: p = array2d(JOB, MACHINE,
  [sum(k in MACHINE where machine[j, k] = m)(duration[j, k]) | j in JOB, m in MACHINE]);
int: horizon = sum(duration);
array [JOB, MACHINE] of var 0..horizon: start;  % by machine
var 0..horizon: makespan;
constraint forall(j in JOB, k in 2..machines)(start[j, machine[j, k]] >= start[j, machine[j, k - 1]] + duration[j, k - 1]);
constraint forall(j in JOB)(makespan >= start[j, machine[j, machines]] + duration[j, machines]);
solve minimize makespan;
