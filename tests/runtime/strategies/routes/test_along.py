"""The invariant of `along` against the operation's exact meaning."""

from random import Random

from support.lone_invariant import LoneInvariant

from fzncc.ir.domain import Domain
from fzncc.ir.ops.routes import ALONG
from fzncc.ir.terms import Type, Var
from fzncc.runtime.inspection import Inspector


def random_arguments(random, size):
    def terms(low, high, odds):
        made = (Var("", Type.INT, Domain.between(low, high)) for _ in range(size))
        return tuple(var if random.random() < odds else random.randint(low, high) for var in made)

    first, width = random.randint(-1, 1), random.choice([0, 0, 3])
    roots = Domain.of(first + node for node in range(size) if random.random() < 0.2)
    carries = terms(0, 1, 0.5) if random.random() < 0.5 else (0, *[1] * (size - 1))
    delays = tuple(random.randint(-1, 3) for _ in range(size * size * width))
    flags = random.randint(0, 1), random.randint(0, 1)
    links, bases, steps, lifts = (
        terms(first, first + size - 1, 1),
        terms(0, 6, 0.5),
        terms(-2, 3, 0.6),
        terms(-4, 8, 0.3),
    )
    return links, first, *flags, roots, bases, carries, steps, lifts, random.choice([-1, 8]), 4, delays


def random_changes(random, lone, state, size):
    roll, first = random.random(), lone.args[1]
    if roll < 0.15:
        return dict(enumerate(random.sample(range(first, first + size), size)))
    if roll < 0.6:
        nodes = random.sample(range(size), random.randint(1, min(size, 4)))
        return {node: state[other] for node, other in zip(nodes, nodes[1:] + nodes[:1], strict=True)}
    slots = random.choices(range(size * (roll < 0.97) % len(state), len(state)), k=2)
    return {slot: random.choice(list(lone.variables[slot].domain)) for slot in slots}


def test_any_sequence_of_moves_and_undos_equals_recomputation():
    defined = 0
    for seed in range(150):
        random = Random(seed)
        size = random.randint(1, 9)
        lone = LoneInvariant(ALONG, random_arguments(random, size))
        inspector = Inspector(lone.program)
        for _ in range(60):
            inspector.apply(random_changes(random, lone, inspector.decisions(), size))
            for settle in (lambda: None, random.choice([inspector.undo, inspector.commit, inspector.commit])):
                settle()
                outputs = [inspector.values()[slot] for slot in lone.outputs]
                expected = ALONG.evaluate(*lone.operand_values(inspector.decisions()))
                assert expected in (None, outputs), seed
                assert all(
                    lone.ranges[slot][0] <= inspector.values()[slot] <= lone.ranges[slot][1] for slot in lone.outputs
                )
                defined += expected is not None
            blamed = inspector.suggest(random.choice(lone.outputs), random.choice([None, 0, 9]))
            assert blamed is None or blamed[0] < len(lone.variables)
    assert defined > 5000


def test_a_change_is_walked_only_as_far_as_it_matters():
    size = 1000
    step = Var("", Type.INT, Domain.between(0, 5))
    links, bases = tuple((node + 1) % size for node in range(size)), tuple(node // 10 * 100 for node in range(size))
    args = links, 0, 0, 1, Domain.of([0]), bases, (1,) * size, (1, step, *[1] * (size - 2)), (0,) * size, 0, 1, ()
    lone = LoneInvariant(ALONG, args)
    inspector = Inspector(lone.program)
    before = inspector.work()
    inspector.make({0: 5})
    assert [inspector.values()[slot] for slot in lone.outputs[8:12]] == [12, 13, 100, 101]
    assert inspector.work() - before < 100
