include "fzn_bin_packing_capa.mzn";
include "fzn_cumulative_opt.mzn";
include "fzncc_support.mzn";

% Absent items go into one more bin. With a thousand more bins than items, no load is kept for each.
predicate fzn_bin_packing_opt(int: capacity, array[int] of var opt int: bin, array[int] of int: w) =
  if length(bin) = 0 then true
  elseif if fzncc_are_bounded(bin) then ub_array(bin) - lb_array(bin) <= length(bin) + 1000 else false endif then
    let {
      int: spare = ub_array(bin) + 1;
      set of int: bins = lb_array(bin)..spare;
      array[bins] of int: room = array1d(bins, [if b = spare then sum(w) else capacity endif | b in bins]);
    } in fzn_bin_packing_capa(room, [b default spare | b in bin], array1d(w))
  else fzn_cumulative_opt(array1d(bin), [1 | b in bin], array1d(w), capacity) endif;
