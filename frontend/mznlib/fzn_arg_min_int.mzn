predicate fzncc_arg_min(array[int] of var int: x, int: first, var int: i);
predicate fzncc_arg_min_reif(array[int] of var int: x, int: first, var int: i, var bool: holds);

predicate fzn_minimum_arg_int(array[int] of var int: x, var int: i) =
  if length(x) > 0 then fzncc_arg_min(x, min(index_set(x)), i) else false endif;
