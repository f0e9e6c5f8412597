"""Each case is small enough to read beside its listing under `golden/backend/lower`."""

from itertools import permutations
from random import Random

import pytest
from support.golden import case_name, inputs
from support.programs import linear, lowered

from fzncc.backend.forms import Form
from fzncc.backend.listing import listing
from fzncc.backend.program_tables import SumRows, TooLarge, integers
from fzncc.runtime.inspection import Inspector
from fzncc.runtime.program import Shape


@pytest.mark.parametrize("path", inputs("backend/lower"), ids=case_name)
def test_listing(path, golden):
    golden(path, ".out.txt", listing(lowered(path.read_text())))


@pytest.mark.parametrize("seed", range(5))
def test_a_sum_of_lookups_is_one_invariant_that_equals_the_sum(seed):
    random, size = Random(seed), 6
    cells = [random.randint(-20, 20) for _ in range(size * size)]
    pairs = list(permutations(range(size), 2))
    weights = [random.choice([-3, 1, 2, 7]) for _ in pairs]
    lines = [f"var 1..{size}: x{i} :: output_var;" for i in range(size)] + ["var int: cost;"]
    lines += [f"var int: d{i}{j}; var 1..{size * size}: at{i}{j};" for i, j in pairs]
    lines.append(f"array [1..{size * size}] of int: cells = {cells};")
    for i, j in pairs:
        lines.append(linear("int_lin_eq", [size, 1, -1], [f"x{i}", f"x{j}", f"at{i}{j}"], size))
        lines.append(f"constraint array_int_element(at{i}{j}, cells, d{i}{j});")
    lines.append(linear("int_lin_eq", [*weights, -1], [*(f"d{i}{j}" for i, j in pairs), "cost"], 0))
    program = lowered("\n".join([*lines, "solve minimize cost;"])).program
    assert [call.kind for call in program.invariants] == ["lookup_sum"]
    inspector = Inspector(program)
    for _ in range(100):
        inspector.apply({random.randrange(size): random.randint(1, size) for _ in range(3)})
        random.choice([inspector.undo, inspector.commit])()
        x = inspector.decisions()
        expected = sum(w * cells[size * (x[i] - 1) + x[j] - 1] for w, (i, j) in zip(weights, pairs, strict=True))
        assert inspector.values()[program.objective] == expected


def test_a_long_chain_of_conditions_does_not_exhaust_the_stack():
    length = 3000
    lines = [f"var bool: b{i};\nvar bool: c{i} :: output_var;" for i in range(length)]
    for i in range(1, length):
        connective = "array_bool_and" if i % 2 else "array_bool_or"
        lines.append(f"constraint {connective}([b{i - 1}, c{i}], b{i}) :: defines_var(b{i});")
    program = lowered(
        "\n".join([*lines, f"constraint bool_clause([b{length - 1}, c0], []);", "solve satisfy;"])
    ).program
    assert program.levels.max() > length // 2


@pytest.mark.parametrize(("constant", "fits"), [(1, True), (2, False)])
def test_a_sum_is_refused_exactly_where_it_may_leave_64_bits(constant, fits):
    rows = SumRows()
    rows.add(Shape.PLAIN, Form([0, 1], [1, -1], constant), line=7)
    magnitudes = integers([2**62 - 1, 2**62 - 1])
    if fits:
        assert rows.packed(magnitudes).constants.tolist() == [constant]
    else:
        with pytest.raises(TooLarge, match="7"):
            rows.packed(magnitudes)
