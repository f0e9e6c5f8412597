% The later start is not before the earlier end.
include "problem.mzn";

constraint forall(m in MACHINE, i, j in JOB where i < j)(
  max(start[i, m], start[j, m]) >= min(start[i, m] + p[i, m], start[j, m] + p[j, m]));
