% Both only hide solutions from a local search, or add to the cost of each move.
predicate symmetry_breaking_constraint(var bool: b) = true;
predicate redundant_constraint(var bool: b) = true;

predicate fzncc_int_element(var int: i, int: first, array[int] of var int: x, var int: y);
predicate array_var_int_element_nonshifted(var int: i, array[int] of var int: x, var int: y) =
  if min(index_set(x)) = 1 then array_var_int_element(i, x, y)
  else fzncc_int_element(i, min(index_set(x)), array1d(x), y) endif;

predicate fzncc_bool_element(var int: i, int: first, array[int] of var bool: x, var bool: y);
predicate array_var_bool_element_nonshifted(var int: i, array[int] of var bool: x, var bool: y) =
  if min(index_set(x)) = 1 then array_var_bool_element(i, x, y)
  else fzncc_bool_element(i, min(index_set(x)), array1d(x), y) endif;

predicate fzncc_float_element(var int: i, int: first, array[int] of var float: x, var float: y);
predicate array_var_float_element_nonshifted(var int: i, array[int] of var float: x, var float: y) =
  fzncc_float_element(i, min(index_set(x)), array1d(x), y);

predicate array_var_set_element_nonshifted(var int: i, array[int] of var set of int: x, var set of int: y) =
  array_var_set_element(i - min(index_set(x)) + 1, array1d(x), y);
