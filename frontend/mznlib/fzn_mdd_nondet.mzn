% Which nodes the word reaches from the root. They are functions of the word, so only the word is searched.
function array[int] of var bool: fzncc_reached_nodes(
  array[int] of var int: x, int: N, array[int] of int: level, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) :: promise_total =
  let {
    array[0..N] of var bool: reached;
    constraint reached[1];
    constraint forall (n in 0..N where n != 1) (
      reached[n] = exists (e in index_set(to) where to[e] = n) (reached[from[e]] /\ x[level[from[e]]] in label[e])
    );
  } in reached;

predicate fzn_mdd_nondet(
  array[int] of var int: x, int: N, array[int] of int: level, int: E, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  fzncc_reached_nodes(x, N, level, from, label, to)[0];
