include "fzn_strictly_increasing_int_reif.mzn";

predicate fzn_strictly_decreasing_int_reif(array[int] of var int: x, var bool: holds) =
  fzn_strictly_increasing_int_reif(reverse(x), holds);
