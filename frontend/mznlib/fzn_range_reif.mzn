% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_range.mzn.
