include "fzn_increasing_bool_reif.mzn";

predicate fzn_decreasing_bool_reif(array[int] of var bool: x, var bool: holds) =
  fzn_increasing_bool_reif(reverse(x), holds);
