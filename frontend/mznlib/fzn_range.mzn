include "fzncc_support.mzn";

% MiniZinc gives the image all values between the bounds of x. Only those that x can take are looked at.
predicate fzn_range(array[int] of var int: x, var set of int: positions, var set of int: image) =
  let { set of int: values = fzncc_values_among(x, ub(image)) } in
  image subset values /\
  forall (i in ub(positions)) (i in positions -> x[i] in values) /\
  forall (value in values) (value in image <-> exists (i in ub(positions)) (i in positions /\ x[i] = value));
