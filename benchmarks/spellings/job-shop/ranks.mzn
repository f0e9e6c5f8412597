% Each job's position on a machine.
include "problem.mzn";

array [MACHINE, JOB] of var JOB: rank;
constraint forall(m in MACHINE)(all_different(rank[m, ..]));
constraint forall(m in MACHINE, i, j in JOB where i != j)(rank[m, i] < rank[m, j] -> start[i, m] + p[i, m] <= start[j, m]);
