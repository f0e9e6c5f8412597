% A 0/1 variable for each job and position on a machine, and a start for each position.
include "problem.mzn";

array [MACHINE, JOB, JOB] of var 0..1: at;
array [MACHINE, JOB] of var 0..horizon: h;
constraint forall(m in MACHINE, j in JOB)(sum(at[m, j, ..]) = 1 /\ sum(at[m, .., j]) = 1);
constraint forall(m in MACHINE, k in 2..jobs)(h[m, k] >= h[m, k - 1] + sum(j in JOB)(p[j, m] * at[m, j, k - 1]));
constraint forall(m in MACHINE, j, k in JOB)(at[m, j, k] = 1 -> start[j, m] = h[m, k]);
