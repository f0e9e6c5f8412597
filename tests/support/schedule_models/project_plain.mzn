include "shop.mzn";
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint cumulative(array1d(start), array1d(dur), array1d(mach), machines + 1);
constraint cumulative(array1d(start), array1d(dur), [1 + (j + s) mod 3 | j in JOB, s in STEP], 4);
solve minimize max(j in JOB)(start[j, steps] + dur[j, steps]);
