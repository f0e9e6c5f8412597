% Access by two indices stays one operation.

predicate fzncc_int_element2d(
  var int: i, var int: j, int: top, int: left, int: width, array[int] of var int: x, var int: y
);
predicate array_var_int_element2d_nonshifted(var int: i, var int: j, array[int, int] of var int: x, var int: y) =
  fzncc_int_element2d(i, j, min(index_set_1of2(x)), min(index_set_2of2(x)), card(index_set_2of2(x)), array1d(x), y);

predicate fzncc_bool_element2d(
  var int: i, var int: j, int: top, int: left, int: width, array[int] of var bool: x, var bool: y
);
predicate array_var_bool_element2d_nonshifted(var int: i, var int: j, array[int, int] of var bool: x, var bool: y) =
  fzncc_bool_element2d(i, j, min(index_set_1of2(x)), min(index_set_2of2(x)), card(index_set_2of2(x)), array1d(x), y);

predicate fzncc_float_element2d(
  var int: i, var int: j, int: top, int: left, int: width, array[int] of var float: x, var float: y
);
predicate array_var_float_element2d_nonshifted(var int: i, var int: j, array[int, int] of var float: x, var float: y) =
  fzncc_float_element2d(i, j, min(index_set_1of2(x)), min(index_set_2of2(x)), card(index_set_2of2(x)), array1d(x), y);

predicate array_var_set_element2d_nonshifted(
  var int: i, var int: j, array[int, int] of var set of int: x, var set of int: y
) =
  let { set of int: columns = index_set_2of2(x) } in
  array_var_set_element((i - min(index_set_1of2(x))) * card(columns) + j - min(columns) + 1, array1d(x), y);
