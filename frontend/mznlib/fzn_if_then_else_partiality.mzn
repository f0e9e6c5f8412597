include "fzn_if_then_else_var_bool.mzn";

predicate fzn_if_then_else_partiality(array[int] of var bool: c, array[int] of var bool: defined, var bool: y) =
  fzn_if_then_else_var_bool(c, defined, y);
