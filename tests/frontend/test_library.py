"""What models become when MiniZinc flattens them with our library."""

from itertools import permutations, product

from support.commands import needs
from support.enumeration import output_tuples
from support.flattening import flatten

from fzncc.frontend.reader import read
from fzncc.ir.statement import Role
from fzncc.passes.pipeline import run_passes

pytestmark = needs("minizinc")


def module_of(model, *flags):
    return read(flatten(model, flags=flags).encode(), "model")


def operations(module):
    return {statement.op.name for statement in module.statements}


def decisions(module):
    run_passes(module)
    defined = {var for statement in module.statements if statement.role is Role.DEF for var in statement.outputs}
    return [var for var in module.variables if var not in defined]


def test_symmetry_breaking_and_redundant_constraints_are_dropped():
    module = module_of("""include "all_different.mzn"; array[1..3] of var 1..3: x; constraint all_different(x);
        constraint symmetry_breaking_constraint(x[1] < x[2]) /\\ redundant_constraint(x[1] * x[2] < 7);""")
    assert operations(module) == {"all_different"}
    assert output_tuples(module) == set(permutations([1, 2, 3]))


def test_globals_access_and_extremes_stay_whole_also_when_reified():
    module = module_of("""include "globals.mzn"; array[0..3] of var 0..3: x; var bool: b;
        array[0..3, 0..3] of int: d = array2d(0..3, 0..3, [i * i | i in 1..16]);
        constraint b <-> circuit(x);
        constraint b \\/ cumulative(array1d(x), [1, 2, 2, 1], [1, 1, 2, 1], 3) \\/ table(array1d(x), [|0, 1, 2, 3|]);
        constraint global_cardinality(x, [1, 2], [1, 1]);
        solve minimize d[x[0], x[1]] + max(x) + pow(x[2], 3);""")
    assert operations(module) == {"circuit", "cumulative", "table", "loads", "lookup2d", "max", "pow", "clause", "eq"}


def test_only_the_models_own_variables_are_left_to_search():
    module = module_of("""include "globals.mzn"; array[1..4] of var 0..5: x; array[1..2, 1..2] of var 0..5: m;
        constraint sliding_sum(1, 8, 2, x) /\\ seq_precede_chain(x) /\\ sort(x)[2] > 0;
        constraint regular_nfa([v + 1 | v in x], 2, 3, [|{1}, {1, 2}, {}|{2}, {}, {1}|], 1, {2});
        constraint x[x[1]] = 2 \\/ m[x[2], x[3]] = 1;
        solve minimize max([0] ++ [v | v in x where v != m[1, 1]]) + if x[1] > x[2] then m[2, 1] else x[3] endif;""")
    assert {module.labels.get(var, var.name)[:2] for var in decisions(module)} == {"x[", "m["}


def test_the_states_of_a_plan_follow_from_its_actions():
    module = module_of("""array[1..4] of var 1..3: act; array[1..4] of var 1..2: which;
        array[0..4, 1..2] of var 0..5: level; constraint level[0, 1] = 2 /\\ level[0, 2] = 3;
        constraint forall (t in 1..4, p in 1..2) (
          if act[t] = 1 /\\ which[t] = p then level[t, p] = 0
          elseif act[t] = 2 /\\ which[t] = p then level[t, p] = level[t - 1, 3 - p]
          else level[t, p] = level[t - 1, p] endif);
        solve maximize level[4, 1] - level[4, 2];""")
    assert {module.labels.get(var, var.name)[:3] for var in decisions(module)} == {"act", "whi"}


def test_a_chain_of_lower_bounds_is_derived_to_its_start():
    module = module_of("""include "all_different.mzn"; array[1..6] of var 1..6: job; array[0..6] of var int: end;
        constraint all_different(job) /\\ end[0] = 0;
        constraint forall (k in 1..6) (end[k] >= end[k - 1] + 2 /\\ end[k] >= [3, 9, 4, 12, 7, 1][job[k]]);
        solve minimize end[6];""")
    assert {module.labels.get(var, var.name)[:3] for var in decisions(module)} == {"job"}


def test_a_partition_is_searched_as_the_set_of_each_value():
    model = """include "partition_set.mzn"; array[1..3] of var set of 0..4: group;
        constraint partition_set(group, 1..4) /\\ forall (k in 1..3) (card(group[k]) = [2, 1, 1][k]);"""
    before, after = module_of(model), module_of(model)
    assert len(decisions(after)) == 4
    assert output_tuples(after) == output_tuples(before)
    assert len(output_tuples(before)) == 12


def test_a_long_array_is_sorted():
    values = [7 * k % 11 for k in range(13)]
    module = module_of(f"""include "globals.mzn"; var 0..1: x; array[1..13] of var 0..20: y;
        constraint y = sort([v + x * (v mod 3) | v in {values}]);""")
    run_passes(module, all_solutions=True)
    assert output_tuples(module) == {(x, *sorted(v + x * (v % 3) for v in values)) for x in (0, 1)}


def test_enums_and_three_dimensions():
    module = module_of("""enum Colour = {red, green}; var Colour: c; var 0..2: i; var 2..4: j; var 0..20: y;
        array[Colour, 0..1, 3..4] of int: cube = array3d(Colour, 0..1, 3..4, [k | k in 1..8]);
        constraint y = cube[c, i, j] default 0;""")
    cells = {index: value for value, index in enumerate(product([1, 2], [0, 1], [3, 4]), 1)}
    assert output_tuples(module) == {(*index, cells.get(index, 0)) for index in product([1, 2], [0, 1, 2], [2, 3, 4])}


def test_optional_values():
    module = module_of("""array[1..2] of var 0..2: x; var -1..4: total; var 0..2: present;
        array[1..2] of var opt int: kept = [v | v in x where v != 1];
        constraint total = sum(kept) + (kept[1] default -1) * (x[1] = 1) /\\ present = sum(v in kept)(occurs(v));""")
    kept = {row: [v for v in row if v != 1] for row in product(range(3), repeat=2)}
    expected = {(sum(kept[row]) - (row[0] == 1), len(kept[row]), *row) for row in kept}
    assert output_tuples(module) == expected


def test_constraints_keep_their_line_in_the_model():
    model = 'include "all_different.mzn";\narray[1..3] of var 1..4: x;\n\nconstraint all_different(x);'
    module = module_of(model, "--keep-paths")
    assert [module.sources[statement.line] for statement in module.statements] == ["model.mzn:4"]


def test_our_own_annotations_soft_constraints_and_goals():
    module = module_of("""include "fzncc.mzn"; include "all_different.mzn"; array[1..3] of var 1..2: x; var int: cost;
        constraint cost = lexicographic([violation(all_different(x)), -sum(x)]);
        solve :: fzncc_search(x) :: fzncc_strategy("tabu") :: fzncc_parameter("tenure", 3) :: warm_start(x, [2, 1, 2])
        minimize cost;""")
    ranked = [x for _, *x in sorted(output_tuples(module))]
    assert [(3 - len(set(x)), -sum(x)) for x in ranked] == sorted((3 - len(set(x)), -sum(x)) for x in ranked)
    assert len(ranked) == 8
    assert module.options == {"strategy": "tabu", "tenure": 3}
    assert [module.start[var] for var in module.searched] == [2, 1, 2]
