% Each step needs one of two workers, the second of whom takes a quarter less time.
include "shop.mzn";

array [JOB, STEP] of var 1..workers: worker;
function int: usual(JOB: j, STEP: k) = (j + machine[j, k]) mod workers + 1;
function int: expert(JOB: j, STEP: k) = (j + machine[j, k] + 1) mod workers + 1;
constraint forall(j in JOB, k in STEP)(worker[j, k] in {usual(j, k), expert(j, k)} /\
  taken[j, k] = duration[j, k] - duration[j, k] div 4 * (worker[j, k] = expert(j, k)));
constraint forall(w in 1..workers)(
  cumulative(array1d(start), array1d(taken), [worker[j, k] = w | j in JOB, k in STEP], 1));
solve minimize max(finish);
