% The job at each position of a machine, with the makespan above the last position's end.
include "problem.mzn";

array [MACHINE, JOB] of var JOB: job;
constraint forall(m in MACHINE)(all_different(job[m, ..]));
constraint forall(m in MACHINE, k in 2..jobs)(start[job[m, k], m] >= start[job[m, k - 1], m] + p[job[m, k - 1], m]);
constraint forall(m in MACHINE)(makespan >= start[job[m, jobs], m] + p[job[m, jobs], m]);
