include "problem.mzn";

array [MACHINE, JOB, JOB] of var 0..1: before;
constraint forall(m in MACHINE, i, j in JOB where i != j)(
  before[m, i, j] + before[m, j, i] = 1 /\ start[i, m] + p[i, m] <= start[j, m] + horizon * (1 - before[m, i, j]));
