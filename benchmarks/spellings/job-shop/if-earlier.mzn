include "problem.mzn";

constraint forall(m in MACHINE, i, j in JOB where i != j)(start[i, m] <= start[j, m] -> start[i, m] + p[i, m] <= start[j, m]);
