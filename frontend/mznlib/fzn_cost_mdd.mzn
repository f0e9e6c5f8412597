include "fzncc_diagrams.mzn";

predicate fzn_cost_mdd(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total
) =
  let {
    set of int: symbols = fzncc_symbols(x, label);
    set of int: S = fzncc_alphabet(symbols);
    array[int] of var int: word = fzncc_word(x, symbols);
    array[int, int] of int: d = fzncc_transitions(N, symbols, from, label, to);
  } in fzncc_dfa(word, N + 1, S, d, 1, {N + 1}) /\
  total = fzncc_dfa_cost(word, S, d, 1, fzncc_by_node(N, symbols, from, label, cost));
