include "fzn_strictly_increasing_bool_reif.mzn";

predicate fzn_strictly_decreasing_bool_reif(array[int] of var bool: x, var bool: holds) =
  fzn_strictly_increasing_bool_reif(reverse(x), holds);
