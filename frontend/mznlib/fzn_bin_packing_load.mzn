include "fzncc_support.mzn";

predicate fzncc_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first
);
predicate fzncc_bin_packing_load_reif(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first, var bool: holds
);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w) =
  fzncc_bin_packing_load(load, bin, w, fzncc_first(index_set(load)));
