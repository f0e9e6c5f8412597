predicate fzn_among_reif(var int: n, array[int] of var int: x, set of int: values, var bool: holds);
