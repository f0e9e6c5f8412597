% One equivalence for each position, however many values there are.
predicate fzn_roots(array[int] of var int: x, var set of int: positions, var set of int: values) =
  forall (i in index_set(x)) (i in positions <-> x[i] in values);
