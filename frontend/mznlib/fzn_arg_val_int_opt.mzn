include "fzn_arg_max_bool.mzn";

predicate fzn_arg_val_int_opt(array[int] of var opt int: x, var opt int: value, var int: i) =
  let { array[int] of var bool: matches = array1d(index_set(x), [v = value | v in x]) } in
  exists(matches) /\ fzn_maximum_arg_bool(matches, i);
