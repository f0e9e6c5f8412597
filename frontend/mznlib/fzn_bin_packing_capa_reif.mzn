% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_bin_packing_capa.mzn.
