"""The IR after a stage, as text."""

from collections.abc import Callable, Sequence

from fzncc.changes import Changes
from fzncc.compiler import BACKEND, FRONTEND, BeforeStage, compile_module, compiling, lower_if_needed
from fzncc.ir.module import Module
from fzncc.ir.printer import print_module
from fzncc.passes.pipeline import PASSES, REPEATED
from fzncc.source import Source

AFTER_PASSES = "passes"
ALL = "all"
_UNCHANGED = "no change"


def list_passes() -> str:
    width = max(len(each.name) for each in PASSES)
    return "".join(f"{each.name:{width}}  {each.summary}\n" for each in PASSES)


def check_stages(stages: Sequence[str]) -> None:
    known = dict.fromkeys([FRONTEND, *(each.name for each in PASSES), AFTER_PASSES, BACKEND, ALL])
    for stage in stages:
        if stage not in known:
            raise ValueError(f"unknown stage `{stage}`; there are: {', '.join(known)}")


def dump(
    source: Source,
    stages: Sequence[str],
    write: Callable[[str], object],
    all_solutions: bool = False,
    before: BeforeStage = lambda _: None,
) -> None:
    """Each stage is written as it ends, so that those before a failing pass can be read."""
    check_stages(stages)
    changes = Changes()

    repeated = {each.name for each in REPEATED}
    held: dict[str, str] = {}  # of a pass that may run again: the last run that changed anything

    def flush() -> None:
        for text in held.values():
            write(text)
        held.clear()

    def after(stage: str, module: Module) -> None:
        summary = changes.record(stage, module).summary
        if stage not in repeated:
            flush()
        if stage in stages and stage in repeated and ALL not in stages:
            if summary or stage not in held:
                held[stage] = _headed(stage, summary, module)
        elif stage in stages or (ALL in stages and (summary or stage == FRONTEND)):
            write(_headed(stage, summary, module))
        elif ALL in stages:
            write(f"# after {stage}: {_UNCHANGED}\n")

    with compiling(source):
        before(FRONTEND)
        module = source.parse()
        after(FRONTEND, module)
        if list(stages) == [FRONTEND]:
            return
        try:
            module = compile_module(module, all_solutions, after, before)
        finally:
            flush()
        for stage in stages:
            if stage not in (AFTER_PASSES, BACKEND, ALL, *(change.stage for change in changes.stages)):
                write(f"# {stage} did not run; this is the IR after the passes that did\n{print_module(module)}\n")
        if AFTER_PASSES in stages:
            write(_overview(changes) + print_module(module))
        if BACKEND in stages or ALL in stages:
            before(BACKEND)
            write(f"# after {BACKEND}\n{_listing(module)}")


def _headed(stage: str, summary: str, module: Module) -> str:
    return f"# after {stage}: {summary or _UNCHANGED}\n{print_module(module)}\n"


def _overview(changes: Changes) -> str:
    width = max(len(change.stage) for change in changes.stages)
    lines = [f"#   {change.stage:{width}}  {change.summary or _UNCHANGED}\n" for change in changes.stages]
    return "".join(["# The IR after the last pass. --dump-after=all shows it after each of these:\n", *lines])


def _listing(module: Module) -> str:
    from fzncc.backend.listing import listing

    lowered = lower_if_needed(module)
    return listing(lowered) if lowered else "# nothing is left to search\n"
