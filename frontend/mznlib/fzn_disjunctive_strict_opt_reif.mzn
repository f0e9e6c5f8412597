% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_disjunctive_strict_opt.mzn.
