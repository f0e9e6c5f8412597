% Automata over any range of symbols. Their states are functions of the word, so only the word is searched.

include "fzncc_support.mzn";

predicate fzncc_regular(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);
predicate fzncc_regular_reif(
  array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F, var bool: holds
);

% The native symbols count from 1. Where few are missing below S, rejecting columns spare a shifted copy of x.
predicate fzncc_dfa(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  let {
    int: shift = if min(S) in 1..card(S) + 16 then 0 else min(S) - 1 endif;
    array[int] of int: rows = [if s in S then d[q, s] else 0 endif | q in 1..Q, s in shift + 1..max(S)];
  } in fzncc_regular(if shift = 0 then array1d(x) else [v - shift | v in x] endif, Q, max(S) - shift, rows, q0, F);

% Exact on the words that the automaton does not reject, and defined on all.
function var int: fzncc_dfa_cost(
  array[int] of var int: x, set of int: S, array[int, int] of int: d, int: q0, array[int, int] of int: cost
) :: promise_total =
  let {
    array[int] of var int: word = [fzncc_clamped(v, S) | v in x];
    array[int, int] of int: next = array2d(index_set_1of2(d), S, [max(q, 1) | q in d]);
    array[1..length(x) + 1] of var index_set_1of2(d): state;
    constraint state[1] = q0;
    constraint forall (i in index_set(word)) (state[i + 1] = next[state[i], word[i]]);
  } in sum (i in index_set(word)) (cost[state[i], word[i]]);

% Which states each prefix of the word can reach.
function array[int, int] of var bool: fzncc_reached(
  array[int] of var int: word, int: Q, set of int: S, array[int, int] of set of int: d, int: q0
) :: promise_total =
  let {
    array[int, int] of set of int: between = array2d(1..Q, 1..Q, [{s | s in S where q in d[p, s]} | p, q in 1..Q]);
    array[0..length(word), 1..Q] of var bool: reached;
    constraint forall (q in 1..Q) (reached[0, q] = (q = q0));
    constraint forall (i in index_set(word), q in 1..Q) (
      reached[i, q] = exists (p in 1..Q where between[p, q] != {}) (reached[i - 1, p] /\ word[i] in between[p, q])
    );
  } in reached;

predicate fzncc_nfa(
  array[int] of var int: x, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F
) =
  let { array[int, int] of var bool: reached = fzncc_reached(array1d(x), Q, S, d, q0) } in
  exists (q in F) (reached[length(x), q]);
