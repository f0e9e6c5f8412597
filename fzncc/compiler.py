"""Takes a source through the frontend, the passes and the backend."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from threading import RLock
from typing import TYPE_CHECKING, NamedTuple

from fzncc.checker import Checker
from fzncc.folded import LAST_PASS, Folded
from fzncc.ir.errors import InputError
from fzncc.ir.module import Goal, Module
from fzncc.ir.statement import Role, Statement
from fzncc.ir.terms import Var
from fzncc.original import Original
from fzncc.passes.analysis.graph import definers, with_role
from fzncc.passes.pipeline import run_passes
from fzncc.source import Source

if TYPE_CHECKING:
    from fzncc.backend.lower import Lowered

FRONTEND = "frontend"
BACKEND = "backend"

# Threads take turns to compile, since the collector's switch and the marks of `StatementIndex` are the process's own.
_ONE_AT_A_TIME = RLock()

BeforeStage = Callable[[str], None]
AfterStage = Callable[[str, Module], None]


class Compiled(NamedTuple):
    source: Source
    original: Original
    module: Module  # after the passes
    lowered: Lowered | None  # None where there is nothing to search: a contradiction, or no decision
    folded: Folded | None = None

    @property
    def decisions(self) -> Sequence[Var]:
        return self.lowered.decisions if self.lowered else ()

    @property
    def computations(self) -> list[Statement]:
        """In order, the statements that give every variable from the decisions."""
        return with_role(self.module, Role.DEF) + self.module.recovers[::-1]

    def checker(self) -> Checker:
        return Checker(self.original, self.decisions, self.computations)


@contextmanager
def compiling(source: Source) -> Iterator[None]:
    """Name the file in errors. Pause the garbage collector, which would walk the growing IR again and again."""
    with _ONE_AT_A_TIME:
        was_enabled = gc.isenabled()
        gc.disable()
        try:
            yield
        except InputError as error:
            error.file = error.file or source.name
            if source.is_flattened:
                error.line = 0
            raise
        finally:
            if was_enabled:
                gc.enable()


def compile_source(
    source: Source,
    all_solutions: bool = False,
    after: AfterStage = lambda *_: None,
    before: BeforeStage = lambda _: None,
) -> Compiled:
    """With `all_solutions`, a satisfaction problem keeps every solution. `before` and `after` hear of each stage."""
    with compiling(source):
        before(FRONTEND)
        module = source.parse()
        original = Original.of(module)
        after(FRONTEND, module)
        folded = Folded.of(module) if LAST_PASS in module.passes else None

        def after_pass(name: str, module: Module) -> None:
            nonlocal folded
            after(name, module)
            if name == LAST_PASS:
                folded = Folded.of(module)

        module = compile_module(module, all_solutions, after_pass, before)
        before(BACKEND)
        lowered = lower_if_needed(module)
        after(BACKEND, module)
        return Compiled(source, original, module, lowered, folded)


def compile_module(module: Module, all_solutions: bool, after: AfterStage, before: BeforeStage) -> Module:
    return run_passes(module, all_solutions and module.goal is Goal.SATISFY, after, before)


def lower_if_needed(module: Module) -> Lowered | None:
    defined = len(definers(module))
    if module.contradiction is not None or defined == len(module.variables):
        return None
    from fzncc.backend.lower import lower

    return lower(module)
