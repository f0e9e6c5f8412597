include "fzncc_support.mzn";

% For each position, the last value that has occurred up to it, or else `before`.
function array[int] of var int: fzncc_latest(array[int] of var opt int: x, var int: before) :: promise_total =
  let {
    array[0..length(x)] of var int: latest;
    constraint latest[0] = before;
    constraint forall (i in 1..length(x)) (latest[i] = (x[i] default latest[i - 1]));
  } in latest;

% Each value that occurs is at least `step` above the one that occurs before it.
predicate fzncc_rising(array[int] of var opt int: x, int: step) =
  if length(x) <= 1 then true else
    let { array[int] of var int: latest = fzncc_latest(x, fzncc_floor(x) - step) } in
    forall (i in 2..length(x)) (occurs(x[i]) -> deopt(x[i]) >= latest[i - 1] + step)
  endif;
