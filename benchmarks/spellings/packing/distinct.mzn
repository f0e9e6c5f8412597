include "problem.mzn";

array [ITEM] of var BIN: bin;
constraint bin_packing(capacity, bin, size);
solve minimize nvalue(bin);
