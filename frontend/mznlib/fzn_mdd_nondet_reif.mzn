% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_mdd_nondet.mzn.
