% Pack parcels into as few crates as possible. Some pairs must not share a crate.
include "globals.mzn";

int: capacity;
array[int] of int: weight;
array[int, 1..2] of int: apart;

set of int: Parcel = index_set(weight);
set of int: Crate = 1..2 * sum(weight) div capacity + 1;
array[Parcel] of var Crate: crate;

constraint bin_packing(capacity, crate, weight);
constraint forall (p in index_set_1of2(apart)) (crate[apart[p, 1]] != crate[apart[p, 2]]);

var int: used = max(crate);
solve minimize used;

output ["crate \(c): \([weight[p] | p in Parcel where fix(crate[p]) = c])\n" | c in 1..fix(used)]
    ++ ["crates: \(used)\n"];
