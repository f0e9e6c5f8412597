include "fzncc_support.mzn";

predicate fzncc_undone_by(array[int] of var int: f, array[int] of var int: g) =
  forall (i in index_set(f) where length(g) > 0) (f[i] in index_set(g) -> g[fzncc_clamped(f[i], index_set(g))] = i);

predicate fzn_inverse_in_range(array[int] of var int: f, array[int] of var int: g) =
  fzncc_undone_by(f, g) /\ fzncc_undone_by(g, f);
