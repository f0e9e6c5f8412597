include "fzncc_diagrams.mzn";

predicate fzn_mdd(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  let {
    set of int: symbols = fzncc_symbols(x, label);
    array[int, int] of int: d = fzncc_transitions(N, symbols, from, label, to);
  } in fzncc_dfa(fzncc_word(x, symbols), N + 1, fzncc_alphabet(symbols), d, 1, {N + 1});
