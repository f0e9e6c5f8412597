% The job at each position of a machine.
include "problem.mzn";

array [MACHINE, JOB] of var JOB: job;
array [JOB, MACHINE] of var 0..horizon: end;
constraint forall(j in JOB, m in MACHINE)(end[j, m] = start[j, m] + p[j, m]);
constraint forall(m in MACHINE)(all_different(job[m, ..]) /\ forall(k in 2..jobs)(start[job[m, k], m] >= end[job[m, k - 1], m]));
