% No vehicle carries goods of both kind 1 and kind 2.
include "fleet.mzn";

constraint circuit(next);
constraint forall(v in VEHICLE)(
  not (exists(c in CUSTOMER where kind[c] = 1)(vehicle[c] = v) /\ exists(c in CUSTOMER where kind[c] = 2)(vehicle[c] = v)));
solve minimize distance;
