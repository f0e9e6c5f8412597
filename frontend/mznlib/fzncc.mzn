% What a model can say to fzncc: include "fzncc.mzn";

% On the solve item: the search, as `--search` names it. The command line wins.
annotation fzncc_strategy(string: name);

% On the solve item: one of the search's parameters.
annotation fzncc_parameter(string: name, int: value);

% On the solve item: these variables are searched, and never computed from others.
annotation fzncc_search(array[int] of var int: x);
annotation fzncc_search(array[int] of var bool: x);
annotation fzncc_search(array[int] of var set of int: x);

predicate fzncc_violation(var bool: holds, int: most, var int: amount);

% A soft constraint: 0 if it holds, and otherwise how far it is from holding, in 1..most.
function var int: violation(var bool: holds, int: most) :: promise_total =
  let {
    constraint assert(most >= 1, "violation: the greatest amount must be at least 1");
    var 0..most: amount :: is_defined_var;
    constraint fzncc_violation(holds, most, amount) :: defines_var(amount);
  } in amount;

function var int: violation(var bool: holds) = violation(holds, 1000000);

% One objective that orders solutions by the first goal, then by the second, and so on.
% Negate a goal that runs against the solve item's direction. All but the first need bounds.
function var int: lexicographic(array[int] of var int: goals) =
  let {
    array[int] of var int: g = array1d(goals);
    constraint assert(forall (i in 2..length(g)) (has_bounds(g[i])), "lexicographic: a later goal has no bounds");
  } in sum (i in index_set(g)) (product (j in i + 1..length(g)) (ub(g[j]) - lb(g[j]) + 1) * g[i]);
