include "fzn_strictly_increasing_bool.mzn";

predicate fzn_strictly_decreasing_bool(array[int] of var bool: x) =
  fzn_strictly_increasing_bool(reverse(x));
