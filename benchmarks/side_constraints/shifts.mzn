% No route is longer than a shift allows.
include "fleet.mzn";

constraint circuit(next);
constraint forall(v in VEHICLE)(length_of(v) <= longest_route);
solve minimize distance;
