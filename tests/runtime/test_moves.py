"""What the default search draws its moves from: the focus, chains of repairs, and the table of scores."""

from random import Random

import pytest
from support.programs import linear, lowered

from fzncc.runtime.inspection import Inspector
from fzncc.runtime.strategies.general.scorable import can_keep_scores


def inspected(text):
    compiled = lowered(text)
    return Inspector(compiled.program), {var.name: slot for slot, var in enumerate(compiled.decisions)}


def test_the_focus_goes_through_definitions_to_the_value_that_mends():
    inspector, slots = inspected("""
        var 1..5: i :: output_var; var 0..1000000: x :: output_var; var 0..9: idle :: output_var; var int: price;
        constraint array_int_element(i, [900000, 70, 800000, 700000, 600000], price) :: defines_var(price);
        constraint int_le(price, x);
        solve satisfy;""")
    inspector.make({slots["i"]: 1, slots["x"]: 100})
    wishes = {inspector.focus(inspector.violated()[0]) for _ in range(200)}
    assert {(slots["x"], 900000), (slots["i"], 2)} <= wishes
    assert {decision for decision, _ in wishes} == {slots["x"], slots["i"]}


def test_the_focus_finds_the_few_terms_of_a_long_sum_that_can_help():
    names = [f"x{i}" for i in range(500)]
    lines = [f"var 0..1: {name} :: output_var;" for name in names]
    inspector, slots = inspected("\n".join([*lines, linear("int_lin_le", [2, 3] * 250, names, 4), "solve satisfy;"]))
    chosen = [slots[name] for name in ("x3", "x250", "x499")]
    inspector.make(dict.fromkeys(chosen, 1))
    assert {inspector.focus(0) for _ in range(100)} == {(decision, 0) for decision in chosen}


def test_a_chain_pushes_the_successors_of_a_moved_task():
    names = [f"s{i}" for i in range(5)]
    lines = [f"var 0..1000: {name} :: output_var;" for name in names]
    lines += [linear("int_lin_le", [1, -1], names[i : i + 2], -10) for i in range(4)]
    inspector, slots = inspected("\n".join([*lines, "solve satisfy;"]))
    inspector.make({slots[name]: 10 * i for i, name in enumerate(names)})
    chains = [inspector.chain({slots["s1"]: 17}) for _ in range(30)]
    assert ({slots[name]: 10 * i + 7 for i, name in enumerate(names) if i}, 0) in chains
    for changes, rise in chains:
        assert inspector.apply(changes) == rise
        inspector.undo()


@pytest.mark.parametrize("seed", range(10))
def test_scores_equal_probes_after_any_moves(seed):
    random, names = Random(seed), [f"x{i}" for i in range(8)]
    lines = [f"var -1..{random.choice([0, 4])}: {name} :: output_var;" for name in names]
    for _ in range(12):
        read = random.sample(names, random.choice([2, 3, 5]))
        coefficients = [random.choice([-2, -1, 1, 1, 3]) for _ in read]
        lines.append(linear(random.choice(["int_lin_le", "int_lin_ne"]), coefficients, read, random.randint(2, 4)))
    program = lowered("\n".join([*lines, "solve satisfy;"])).program
    assert can_keep_scores(program)
    inspector, low, high = Inspector(program), program.low.tolist(), program.high.tolist()
    moved = random.choices(range(program.decision_count), k=40)
    table = inspector.scores_after([(decision, random.randint(low[decision], high[decision])) for decision in moved])
    for decision, (now, scores) in enumerate(zip(inspector.decisions(), table, strict=True)):
        for value, score in enumerate(scores, low[decision]):
            assert inspector.apply({decision: value}) == score - scores[now - low[decision]]
            inspector.undo()


def test_no_scores_are_kept_through_a_definition():
    text = """var 1..9: x :: output_var; var 1..9: y :: output_var; var 1..9: z :: output_var; var int: p;
        constraint int_times(x, y, p) :: defines_var(p); constraint int_lin_le([-1, -1], [p, z], -50); solve satisfy;"""
    assert not can_keep_scores(lowered(text).program)
