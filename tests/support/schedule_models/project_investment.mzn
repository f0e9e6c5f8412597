include "shop.mzn";
var 1..sum(mach): hired;
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + dur[j, s - 1] <= start[j, s]);
constraint forall(j in JOB)(start[j, steps] + dur[j, steps] <= 3 * max(i in JOB)(sum(dur[i, ..])) div 2);
constraint cumulative(array1d(start), array1d(dur), array1d(mach), hired);
solve minimize hired;
