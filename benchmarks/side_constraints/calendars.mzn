% Each machine rests for 20 in every 200, each at another time.
include "shop.mzn";

constraint taken = duration;
constraint forall(j in JOB, k in STEP)((start[j, k] + 10 * machine[j, k]) mod 200 + duration[j, k] <= 180);
solve minimize max(finish);
