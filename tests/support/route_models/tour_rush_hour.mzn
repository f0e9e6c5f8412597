include "places.mzn";
array [PLACE, PLACE, 0..3] of int: slow = array3d(PLACE, PLACE, 0..3, [d[i, j] + (i * j * t) mod 20 | i, j in PLACE, t in 0..3]);
array [PLACE] of var PLACE: next;
array [PLACE] of var 0..4 * 20 * n - 1: time;
constraint circuit(next) /\ time[1] = 0;
constraint forall(i in PLACE)(next[i] != 1 -> time[next[i]] = time[i] + slow[i, next[i], time[i] div (20 * n)]);
solve minimize max(time);
