"""How each operation is stated to the solver. A module lists its encodings in `KINDS`, by the operation's name.

An encoding gets the encoder, the views of the results, and the operands by their names in the IR. A term comes as a
view, and a set as its ranges. `predicate` and `function` unwrap the results:

    def increasing(encoder: Encoder, xs: Views, strict: int) -> None:
        for x, y in pairwise(xs):
            add_order(encoder, TRUE, x, y, gap=strict)

    KINDS = {"increasing": predicate(require=increasing)}

An encoding may say less than its operation, since the engine verifies every solution. It must never say more.
"""

from fzncc.runtime.registry import Registry

KINDS = Registry(__name__, __path__)
