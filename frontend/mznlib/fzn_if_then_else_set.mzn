include "fzn_if_then_else_var_set.mzn";

predicate fzn_if_then_else_set(array[int] of var bool: c, array[int] of set of int: x, var set of int: y) =
  fzn_if_then_else_var_set(c, x, y);
