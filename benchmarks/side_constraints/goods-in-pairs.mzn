% The same rule as in goods.mzn, for each two customers.
include "fleet.mzn";

constraint circuit(next);
constraint forall(a, b in CUSTOMER where kind[a] = 1 /\ kind[b] = 2)(vehicle[a] != vehicle[b]);
solve minimize distance;
