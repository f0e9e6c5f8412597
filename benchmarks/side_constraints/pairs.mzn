% Each of the first ten customers is served by the same vehicle as the one ten further on.
include "fleet.mzn";

constraint circuit(next);
constraint forall(c in 1..10)(vehicle[c] = vehicle[c + 10]);
solve minimize distance;
