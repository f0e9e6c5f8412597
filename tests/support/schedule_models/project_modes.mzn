include "shop.mzn";
array [JOB, STEP] of var 1..3: crew;
array [JOB, STEP] of var int: length = array2d(JOB, STEP, [(dur[j, s] + crew[j, s] - 1) div crew[j, s] | j in JOB, s in STEP]);
constraint forall(j in JOB, s in 2..steps)(start[j, s - 1] + length[j, s - 1] <= start[j, s]);
constraint cumulative(array1d(start), array1d(length), array1d(crew), 4);
constraint sum(crew) <= 3 * jobs * steps div 2;
solve minimize max(j in JOB)(start[j, steps] + length[j, steps]);
