% Each job's usage and cost are variables.
include "problem.mzn";

array [JOB] of var AGENT: agent;
array [JOB] of var int: used = [usage[agent[j], j] | j in JOB];
array [JOB] of var int: paid;
constraint forall(j in JOB, a in AGENT)(agent[j] = a -> paid[j] = cost[a, j]);
constraint forall(a in AGENT)(sum(j in JOB where agent[j] = a)(used[j]) <= capacity[a]);
solve minimize sum(paid);
