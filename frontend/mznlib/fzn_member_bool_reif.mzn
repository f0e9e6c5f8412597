predicate fzn_member_bool_reif(array[int] of var bool: x, var bool: y, var bool: holds);
