% Decision diagrams as automata. The cost follows the number of ranges in the labels, and not their width.

include "fzncc_automata.mzn";

% A table by value keeps x as the word, which moves can keep accepted. It may have so many columns for each range.
function int: fzncc_most_columns(int: ranges) = 256 + 4 * ranges;

% The value that stands for each symbol. Where that cannot be every value, a symbol is a stretch of values that no
% label divides, and its least value stands for it.
function set of int: fzncc_symbols(array[int] of var int: x, array[int] of set of int: label) =
  let {
    set of int: values = fzncc_values_among(x, array_union(label));
    array[int] of set of int: parts = [values] ++ [each intersect values | each in label];
    set of int: starts = array_union([fzncc_cuts(part) | part in parts]);
  } in
  if values = {} then 1..1
  elseif max(values) - min(values) < fzncc_most_columns(card(starts)) then min(values)..max(values)
  else starts endif;

% Each value at which membership changes: {2, 3, 7} gives {2, 4, 7, 8}.
function set of int: fzncc_cuts(set of int: values) =
  let { array[int] of int: ends = set_to_ranges(values) } in
  {if i mod 2 = 1 then ends[i] else ends[i] + 1 endif | i in index_set(ends)};

test fzncc_is_range(set of int: values) = card(values) = max(values) - min(values) + 1;

function set of int: fzncc_alphabet(set of int: symbols) =
  if fzncc_is_range(symbols) then symbols else 1..card(symbols) endif;

% A value below all symbols becomes 0, which is outside the alphabet.
function array[int] of var int: fzncc_word(array[int] of var int: x, set of int: symbols) :: promise_total =
  if fzncc_is_range(symbols) then x else [sum (start in symbols) (v >= start) | v in x] endif;

% A value on each edge, as a table by node and symbol. Node N + 1 is the terminal.
function array[int, int] of int: fzncc_by_node(
  int: N, set of int: symbols, array[int] of int: from, array[int] of set of int: label, array[int] of int: value
) =
  let { array[int] of set of int: leaving = [{e | e in index_set(from) where from[e] = n} | n in 1..N + 1] } in
  array2d(
    1..N + 1, fzncc_alphabet(symbols),
    [sum (e in leaving[n] where s in label[e]) (value[e]) | n in 1..N + 1, s in symbols]
  );

function array[int, int] of int: fzncc_transitions(
  int: N, set of int: symbols, array[int] of int: from, array[int] of set of int: label, array[int] of int: to
) =
  fzncc_by_node(N, symbols, from, label, [if node = 0 then N + 1 else node endif | node in to]);
