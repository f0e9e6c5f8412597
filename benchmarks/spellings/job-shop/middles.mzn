% The middles of two tasks are far enough apart.
include "problem.mzn";

constraint forall(m in MACHINE, i, j in JOB where i < j)(
  abs(2 * start[i, m] + p[i, m] - 2 * start[j, m] - p[j, m]) >= p[i, m] + p[j, m]);
