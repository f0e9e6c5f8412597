include "shop.mzn";
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint cumulative(array1d(start) ++ [4], array1d(dur) ++ [3], array1d(mach) ++ [machines], machines + 1);
constraint forall(j in JOB)(start[j, 1] mod 5 != 0);
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
