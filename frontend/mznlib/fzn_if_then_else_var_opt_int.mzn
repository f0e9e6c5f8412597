include "fzn_if_then_else_var_bool.mzn";
include "fzn_if_then_else_var_int.mzn";

predicate fzn_if_then_else_var_opt_int(array[int] of var bool: c, array[int] of var opt int: x, var opt int: y) =
  let {
    % Both are named first: once `occurs(y)` is an alias, MiniZinc 2.6 would make a second `deopt(y)`.
    var bool: present = occurs(y);
    var int: value = if ub(present) > 0 then deopt(y) else 0 endif;
    var int: chosen;
    constraint fzn_if_then_else_var_int(c, [v default 0 | v in x], chosen) :: defines_var(chosen);
  } in
  fzn_if_then_else_var_bool(c, [occurs(v) | v in x], present) /\
  if mzn_check_absent_zero() then value = chosen else present -> value = chosen endif;
