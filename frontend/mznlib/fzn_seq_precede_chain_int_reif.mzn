% Hides the standard decomposition, so that MiniZinc reifies the body in fzn_seq_precede_chain_int.mzn.
