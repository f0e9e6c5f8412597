"""Lets a new operation with a `builtin_name` join the random models, where `meanings.py` does not describe it.

Its meaning is then its own `evaluate`, so the models check the passes and the search, but not that function.
The comparison with MiniZinc's decomposition checks it.
"""

from differential.meanings import BUILTINS, declare
from support.operations import SEARCHED

from fzncc.ir.domain import Domain
from fzncc.ir.operation import Kind

LETTER_OF_KIND = {Kind.TERM: "i", Kind.TERMS: "I+", Kind.INT: "state", Kind.INTS: "weights", Kind.SET: "ks"}


def declare_by_evaluation(op):
    def meaning(*args):
        return op.evaluate(*[Domain.of(arg) if isinstance(arg, frozenset) else arg for arg in args])

    letters = [LETTER_OF_KIND[kind] for kind in op.kinds] + ([] if op.is_predicate else ["=i"])
    declare(op.builtin_name, " ".join(letters), meaning)


for _op in SEARCHED.values():
    if _op.builtin_name and _op.builtin_name not in BUILTINS:
        declare_by_evaluation(_op)
