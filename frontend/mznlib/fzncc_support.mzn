% What several of the library's files need.

% FlatZinc's arrays count from 1, so a constraint whose values are positions is told where the model's array starts.
function int: fzncc_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

function set of int: fzncc_may_occur(array[int] of var opt int: x) =
  {i | i in index_set(x) where ub(occurs(x[i])) > 0};

% An index that is always valid. MiniZinc would add a free variable for one that may be outside.
function var int: fzncc_clamped(var int: x, set of int: range) :: promise_total =
  if has_bounds(x) /\ lb(x) >= min(range) /\ ub(x) <= max(range) then x else min(max(x, min(range)), max(range)) endif;

test fzncc_are_bounded(array[int] of var opt int: x) = forall (v in x) (has_bounds(deopt(v)));

% No value that occurs in x is less. Without bounds this is a variable, since FlatZinc has no infinity.
function var int: fzncc_floor(array[int] of var opt int: x) :: promise_total =
  if fzncc_are_bounded(x) then lb_array([deopt(v) | v in x]) else min([deopt(v) | v in x]) endif;

% No value that occurs in x is greater.
function var int: fzncc_ceiling(array[int] of var opt int: x) :: promise_total =
  if fzncc_are_bounded(x) then ub_array([deopt(v) | v in x]) else max([deopt(v) | v in x]) endif;

% The candidates that some variable of x may take.
function set of int: fzncc_values_among(array[int] of var int: x, set of int: candidates) =
  array_union([if has_bounds(v) then dom(v) intersect candidates else candidates endif | v in x]);

test fzncc_is_infinite(var opt int: x) =
  if is_fixed(x) then fix(x) = infinity \/ fix(x) = -infinity else false endif;
