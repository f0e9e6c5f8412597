"""What in a model hurts a local search, and what to change."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from fzncc.compiler import Compiled
from fzncc.explain.anatomy import AUXILIARY, by_array, grid_units
from fzncc.explain.names import Names, at_place, counted, listed
from fzncc.explain.table import Table
from fzncc.frontend import LIBRARY
from fzncc.ir.domain import INT_MAX
from fzncc.ir.ops.linear import EQ
from fzncc.ir.statement import Role
from fzncc.ir.terms import Type

_BUILTIN = re.compile(rb"constraint (?:array|bool|float|int|set)")
# In an `mzn_path`: the first call of a global's definition.
_GLOBAL = re.compile(rb"\|ca\|(?:\\+\d+@)?fzn_(\w+);")
_WIDE = 100_000  # values in a domain, from which a search spends long on finding the right region
_HARD_TO_HIT = 20  # values on each side of an equation, from which moves seldom meet it by chance


def advice(compiled: Compiled, names: Names) -> Table:
    findings = (_near_misses, _decomposed, _unbounded, _searched_auxiliaries, _equations, _expanded_sets)
    rows = [(text,) for find in findings for text in find(compiled, names)]
    return Table("What hurts", (), rows or [("Nothing stands out.",)], shown=5)


def _near_misses(compiled: Compiled, names: Names) -> Iterator[str]:
    """The structures that a pass nearly found. Each place of the model is named once."""
    said = {(names.place(each.line), each.text): each for each in compiled.module.remarks if each.advice}
    for (place, text), remark in said.items():
        yield at_place(place, f"{text[0].upper()}{text[1:]}. {remark.advice}")


def _decomposed(compiled: Compiled, names: Names) -> Iterator[str]:
    """The globals that MiniZinc's library took apart without ever reaching one of ours."""
    if not compiled.module.sources:
        return
    ours = bytes(LIBRARY.resolve() / "fzn_")
    places, calls = defaultdict[str, Counter[str]](Counter), defaultdict[str, set[bytes]](set)
    for number, line in enumerate(compiled.source.data.split(b"\n"), 1):
        if _BUILTIN.match(line) and ours not in line and (found := _GLOBAL.search(line)):
            places[found[1].decode()][names.place(number)] += 1
            calls[found[1].decode()].add(line[line.find(b"mzn_path") : found.end()])
    for name, counts in sorted(places.items(), key=lambda item: -item[1].total()):
        if counts.total() > len(calls[name]):
            yield (
                f"{listed(counts, 2)}: `{name}` is decomposed into {counted(counts.total(), 'constraint')}, so no move "
                "keeps it true. If it is often violated, state it with globals that fzncc keeps whole."
            )


def _unbounded(compiled: Compiled, names: Names) -> Iterator[str]:
    declared = compiled.original.domains
    floats = grid_units(compiled.module)
    for array, group in by_array([var for var in compiled.decisions if var not in floats], names):
        wide = [var for var in group if var.domain.high - var.domain.low > _WIDE]
        if any(var in declared and max(-declared[var].low, declared[var].high) == INT_MAX for var in wide):
            yield (
                f"{array} is unbounded and searched, so fzncc must guess its range and can prove nothing. "
                "Declare it with the tightest bounds you know."
            )
        elif wide:
            size = max(var.domain.size for var in wide)
            yield f"{array} is searched over up to {size:,} values. Tighten its bounds, or define it by an equation."


def _searched_auxiliaries(compiled: Compiled, names: Names) -> Iterator[str]:
    expanded = _from_sets(compiled)
    introduced = dict(by_array(compiled.decisions, names)).get(AUXILIARY, ())
    auxiliary = {var for var in introduced if var in compiled.original.domains or not expanded}
    if auxiliary:
        readers = [each for each in compiled.module.statements if not auxiliary.isdisjoint(each.inputs)]
        places = Counter(group.place for group in names.groups(readers)[:2] if group.place)
        yield at_place(
            listed(places, 2),
            f"{counted(len(auxiliary), 'auxiliary variable')} must be searched, as nothing defines them. "
            "Give each `let` variable a value, or an equation that computes it.",
        )


def _equations(compiled: Compiled, names: Names) -> Iterator[str]:
    if compiled.module.has_free_floats:
        return  # equations are easy for HiGHS
    equations = [
        statement
        for statement in compiled.module.statements
        if statement.role is Role.SOFT and statement.op is EQ and statement.must_hold
        if len(wide := [var for var in statement.inputs if var.domain.high - var.domain.low >= _HARD_TO_HIT]) > 1
        if any(var not in names.definitions for var in wide)
    ]
    for place, group in names.groups(equations)[:2]:
        yield at_place(
            place,
            f"{counted(len(group), 'equation')} on {names.arrays(group) or AUXILIARY} "
            "over wide ranges stayed soft, and nearly any move breaks one. Use <= or >= if that is enough, or give "
            "one side a variable that nothing else defines.",
        )


def _expanded_sets(compiled: Compiled, names: Names) -> Iterator[str]:
    sets = _from_sets(compiled)
    if sets:
        yield (
            f"The set variables of {listed(sets, 3)} became one Boolean for each possible member. If each member "
            "belongs to one set, an array of integers that says to which gives better moves."
        )


def _from_sets(compiled: Compiled) -> Counter[str]:
    labels = compiled.module.labels
    sets = (var for var in compiled.original.domains if var.type is Type.SET and not var.introduced)
    return Counter(labels.get(var, var.name).partition("[")[0] for var in sets)
