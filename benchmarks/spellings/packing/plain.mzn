include "problem.mzn";

array [ITEM] of var BIN: bin;
array [BIN] of var 0..capacity: load;
constraint bin_packing_load(load, bin, size);
solve minimize sum(b in BIN)(load[b] > 0);
