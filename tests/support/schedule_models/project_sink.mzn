include "shop.mzn";
var int: finish;
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(j in JOB)(start[j, steps] + dur[j, steps] <= finish);
constraint cumulative(array1d(start) ++ [finish], array1d(dur) ++ [0], array1d(mach) ++ [0], machines + 1);
constraint cumulative([start[j, s] + 1 | j in JOB, s in STEP], array1d(dur), [1 + (j + s) mod 3 | j in JOB, s in STEP], 4);
solve maximize -finish;
