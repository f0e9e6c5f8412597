"""Small inputs that between them use every part of the FlatZinc formats."""

SCALARS = """\
% Domains, aliases and constants.
int: limit = 0x10;
float: unused = 1.5;
var {1,3,5}: x :: output_var;
var int: y :: output_var;
var 1..4: alias :: output_var = x;
var bool: b :: var_is_introduced :: is_defined_var;
constraint int_lin_le([2,-1],[x,y],limit);
constraint int_lt_reif(x,y,b) :: defines_var(b);
constraint int_ne_imp(x,3,b) :: an_unknown_annotation([1, f("g;")]);
constraint int_div_reif(y,x,2,b);
solve maximize y;
"""

ARRAYS = """\
predicate fzn_all_different_int(array [int] of var int: x);
array [1..18] of int: costs = [3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2,3];
var 0..2: X_INTRODUCED_0_;
var 0..2: X_INTRODUCED_1_;
var 0..2: X_INTRODUCED_2_;
var 1..9: cost :: output_var;
array [1..4] of var int: grid :: output_array([0..1,1..2]) = [X_INTRODUCED_0_,X_INTRODUCED_1_,X_INTRODUCED_2_,2];
array [1..2] of var 0..3: counts;
constraint fzn_all_different_int([X_INTRODUCED_0_,X_INTRODUCED_1_]) :: mzn_path("/a/m.mzn|7|1|7|9|ca|f;/s/f.mzn|2|1|");
constraint fzncc_int_element2d(grid[1],grid[2],0,0,6,costs,cost);
constraint fzn_global_cardinality(grid,[0,2],counts);
constraint fzncc_circuit([X_INTRODUCED_0_,X_INTRODUCED_1_,X_INTRODUCED_2_],0);
solve :: seq_search([int_search(grid,first_fail,indomain_min,complete)]) :: warm_start_array([warm_start(grid,[1,7])])
  :: fzncc_search(counts) :: fzncc_strategy("annealing") :: fzncc_parameter("tenure",5) minimize cost;
"""

SETS = """\
var set of {1,2,4}: s :: output_var;
var set of int: t :: output_var;
var 1..4: x;
var bool: p :: output_var;
constraint set_union(s,3..3,t);
constraint set_card(s,2);
constraint set_in_reif(x,t,p);
solve satisfy;
"""

JSON = """\
{
  "variables": {
    "same": {"type": "int", "rhs": "x"},
    "x": {"type": "int", "domain": [[1, 1], [3, 5]]},
    "s": {"type": "set of int", "domain": [[1, 3]]},
    "p": {"type": "bool", "introduced": true, "defined": true}
  },
  "arrays": {"weights": {"a": [2, -1]}, "xs": {"a": ["x", 7]}, "none": {"a": []}},
  "constraints": [
    {"id": "int_lin_le", "args": ["weights", "xs", 1], "ann": [{"id": "mzn_path", "args": [{"string": "m.mzn|4|"}]}]},
    {"id": "set_subset_reif", "args": ["s", {"set": [[2, 5]]}, "p"], "defines": "p"},
    {"id": "bool_clause", "args": [["p", false], "none"]}
  ],
  "output": ["same", "s", "xs"],
  "solve": {"method": "minimize", "objective": "x", "ann": [{"id": "int_search", "args": ["xs", "input_order"]}]},
  "version": "1.0"
}
"""

SAMPLES = {"scalars": SCALARS, "arrays": ARRAYS, "sets": SETS, "json": JSON}
