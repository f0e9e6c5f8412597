% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_sliding_sum.mzn.
