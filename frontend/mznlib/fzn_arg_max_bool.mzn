include "fzn_arg_max_int.mzn";

predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: i) =
  fzn_maximum_arg_int(array1d(index_set(x), [bool2int(b) | b in x]), i);
