include "fzncc_support.mzn";

predicate fzncc_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: w, int: first
);
predicate fzncc_bin_packing_capa_reif(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: w, int: first, var bool: holds
);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: w) =
  fzncc_bin_packing_capa(capacity, bin, w, fzncc_first(index_set(capacity)));
