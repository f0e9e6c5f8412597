% Batcher's odd-even merge sort, which makes the sorted array a function of the other.

function array[int] of var int: fzncc_every_second(array[int] of var int: x, int: from) =
  [x[i] | i in from..length(x) where (i - from) mod 2 = 0];

% Apart from `fzncc_merged`, since MiniZinc 2.6 loses the variables of a `let` that is entered recursively.
function array[int] of var int: fzncc_interleaved(array[int] of var int: odd, array[int] of var int: even) =
  let { int: pairs = min(length(even), length(odd) - 1) } in
  [odd[1]] ++
  [if low then min(even[i], odd[i + 1]) else max(even[i], odd[i + 1]) endif | i in 1..pairs, low in [true, false]] ++
  [even[i] | i in pairs + 1..length(even)] ++ [odd[i] | i in pairs + 2..length(odd)];

function array[int] of var int: fzncc_merged(array[int] of var int: a, array[int] of var int: b) =
  if length(a) = 0 \/ length(b) = 0 then a ++ b
  elseif length(a) + length(b) = 2 then [min(a[1], b[1]), max(a[1], b[1])]
  else
    fzncc_interleaved(
      fzncc_merged(fzncc_every_second(a, 1), fzncc_every_second(b, 1)),
      fzncc_merged(fzncc_every_second(a, 2), fzncc_every_second(b, 2)))
  endif;

function array[int] of var int: fzncc_sorted(array[int] of var int: x) =
  if length(x) <= 1 then x
  else fzncc_merged(fzncc_sorted(fzncc_every_second(x, 1)), fzncc_sorted(fzncc_every_second(x, 2))) endif;

predicate fzn_sort(array[int] of var int: x, array[int] of var int: y) =
  let { array[int] of var int: sorted = fzncc_sorted(array1d(x)) } in
  forall (i in index_set(sorted)) (array1d(y)[i] = sorted[i]);
