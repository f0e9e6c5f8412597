% A sum for each window: with prefix sums, one change would reach all the later ones.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: x) =
  let { array[int] of var int: y = array1d(x) } in
  forall (i in 0..length(y) - seq) (
    let { var int: total = sum (j in 1..seq) (y[i + j]) } in low <= total /\ total <= up
  );
