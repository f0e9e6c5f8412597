include "fzn_if_then_else_int.mzn";

predicate fzn_if_then_else_var_set(array[int] of var bool: c, array[int] of var set of int: x, var set of int: y) =
  let { var index_set(c): branch; constraint fzn_if_then_else_int(c, [i | i in index_set(c)], branch) } in
  y = x[branch];
