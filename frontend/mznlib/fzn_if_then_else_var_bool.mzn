% A clause for each branch, so that a false branch keeps its graded violation.
predicate fzn_if_then_else_var_bool(array[int] of var bool: c, array[int] of var bool: x, var bool: y) =
  y <-> forall (i in index_set(c)) (clause([x[i]] ++ [c[j] | j in index_set(c) where j < i], [c[i]]));
