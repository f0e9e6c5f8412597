include "fzn_if_then_else_var_opt_int.mzn";

predicate fzn_if_then_else_opt_int(array[int] of var bool: c, array[int] of opt int: x, var opt int: y) =
  fzn_if_then_else_var_opt_int(c, x, y);
