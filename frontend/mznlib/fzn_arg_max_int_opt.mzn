include "fzn_arg_max_int.mzn";
include "fzncc_support.mzn";

% An absent value loses to all others. MiniZinc appends the array's bound to x, which may be infinite.
predicate fzn_maximum_arg_int_opt(array[int] of var opt int: x, var int: i) =
  let {
    set of int: finite = {j | j in index_set(x) where not fzncc_is_infinite(x[j])};
    var int: worst = fzncc_floor([x[j] | j in finite]);
    array[int] of var int: values = [if j in finite then x[j] default (worst - 1) else worst endif | j in index_set(x)];
  } in fzn_maximum_arg_int(array1d(index_set(x), values), i);
