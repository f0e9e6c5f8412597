% The longest route counts three times more.
include "fleet.mzn";

constraint circuit(next);
solve minimize distance + 3 * max(v in VEHICLE)(length_of(v));
