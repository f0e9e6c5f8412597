% A step can be rushed to half its time, within a budget. Each unit of lateness has a cost.
include "shop.mzn";

array [JOB, STEP] of var bool: is_rushed;
constraint forall(j in JOB, k in STEP)(taken[j, k] = duration[j, k] - duration[j, k] div 2 * is_rushed[j, k]);
constraint sum(j in JOB, k in STEP)(duration[j, k] * is_rushed[j, k]) <= horizon div 5;
solve minimize sum(j in JOB)(weight[j] * max(0, finish[j] - due[j]));
