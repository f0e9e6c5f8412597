include "fzncc_support.mzn";

predicate fzncc_inverse(array[int] of var int: f, array[int] of var int: g, int: first_f, int: first_g);
predicate fzncc_inverse_reif(
  array[int] of var int: f, array[int] of var int: g, int: first_f, int: first_g, var bool: holds
);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) = length(g) then fzncc_inverse(f, g, fzncc_first(index_set(f)), fzncc_first(index_set(g)))
  else false endif;
