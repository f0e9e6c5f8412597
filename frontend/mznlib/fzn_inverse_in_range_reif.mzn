% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_inverse_in_range.mzn.
