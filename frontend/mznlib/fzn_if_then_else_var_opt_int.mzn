include "fzn_if_then_else_var_int.mzn";

% `occurs(y)` must not become an alias of a condition: MiniZinc 2.6 would then make a second, free `deopt(y)`.
predicate fzn_if_then_else_var_opt_int(array[int] of var bool: c, array[int] of var opt int: x, var opt int: y) =
  let {
    var int: value = if ub(occurs(y)) > 0 then deopt(y) else 0 endif;
    var int: chosen;
    constraint fzn_if_then_else_var_int(c, [v default 0 | v in x], chosen) :: defines_var(chosen);
  } in
  fzn_if_then_else_var_int(c, [bool2int(occurs(v)) | v in x], bool2int(occurs(y))) /\
  if mzn_check_absent_zero() then value = chosen else occurs(y) -> value = chosen endif;
