% Each value chooses its set, so that no move can put it in two or in none.
predicate fzn_partition_set(array[int] of var set of int: S, set of int: universe) =
  forall (s in S) (s subset universe) /\
  forall (value in universe) (sum (s in S) (value in s) = 1);
