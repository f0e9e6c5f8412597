% A sum for each value, and not an intersection for each two sets.
predicate fzn_all_disjoint(array[int] of var set of int: S) =
  forall (value in ub_array(S)) (sum (s in S) (value in s) <= 1);
