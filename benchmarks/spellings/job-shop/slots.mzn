% Each position of a machine has its own start, and the last one ends that machine's work.
include "problem.mzn";

array [MACHINE, JOB] of var JOB: job;
array [MACHINE, JOB] of var 0..horizon: slot;
constraint forall(m in MACHINE)(all_different(job[m, ..]) /\ forall(k in JOB)(slot[m, k] = start[job[m, k], m]));
constraint forall(m in MACHINE, k in 2..jobs)(slot[m, k] >= slot[m, k - 1] + p[job[m, k - 1], m]);
constraint makespan = max(m in MACHINE)(slot[m, jobs] + p[job[m, jobs], m]);
