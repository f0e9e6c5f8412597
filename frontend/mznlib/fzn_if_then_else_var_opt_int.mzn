include "fzn_if_then_else_var_bool.mzn";
include "fzn_if_then_else_var_int.mzn";

predicate fzn_if_then_else_var_opt_int(array[int] of var bool: c, array[int] of var opt int: x, var opt int: y) =
  let {
    array[int] of var int: values = [v default 0 | v in x];
    var int: value;
    constraint fzn_if_then_else_var_int(c, values, value);
    constraint fzn_if_then_else_var_bool(c, [occurs(v) | v in x], occurs(y));
  } in
  if ub(occurs(y)) = 0 then true
  elseif mzn_check_absent_zero() then deopt(y) = value
  else occurs(y) -> deopt(y) = value endif;
