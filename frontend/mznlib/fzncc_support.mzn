% What several of the library's files need.

% FlatZinc's arrays count from 1, so a constraint whose values are positions is told where the model's array starts.
function int: fzncc_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;

function set of int: fzncc_may_occur(array[int] of var opt int: x) =
  {i | i in index_set(x) where ub(occurs(x[i])) > 0};

% An index that is always valid. MiniZinc would add a free variable for one that may be outside.
function var int: fzncc_clamped(var int: x, set of int: range) :: promise_total =
  if has_bounds(x) /\ lb(x) >= min(range) /\ ub(x) <= max(range) then x else min(max(x, min(range)), max(range)) endif;
