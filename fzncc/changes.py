"""What a pass did to a module, found by comparing before and after."""

from collections import Counter
from typing import NamedTuple

from fzncc.ir.module import Module
from fzncc.ir.statement import Role


class Change(NamedTuple):
    stage: str
    variables: int  # left after it
    statements: int
    summary: str  # empty if nothing changed


class Changes:
    """Call `record` after each stage, the frontend first."""

    def __init__(self) -> None:
        self.stages: list[Change] = []
        self._last: _Snapshot | None = None

    def record(self, stage: str, module: Module) -> Change:
        now = _Snapshot(module)
        parts = now.census() if self._last is None else now.since(self._last)
        self._last = now
        self.stages.append(Change(stage, len(module.variables), len(module.statements), ", ".join(parts)))
        return self.stages[-1]


class _Snapshot:
    def __init__(self, module: Module) -> None:
        roles = Counter(statement.role for statement in module.statements)
        roles[Role.RECOVER] = len(module.recovers)
        self.counts = {"variables": len(module.variables), **{role.value: roles[role] for role in Role}}
        self.statements = set(module.statements)
        self.domains = {var: var.domain for var in module.variables}
        self.levels = max(module.levels.values(), default=0)
        self.preserves = module.preserves
        self.contradiction = module.contradiction

    def census(self) -> list[str]:
        return [f"{count} {name}" for name, count in self.counts.items() if count]

    def since(self, old: "_Snapshot") -> list[str]:
        if self.contradiction != old.contradiction:
            return [f"no solution: {self.contradiction}"]
        parts = [f"{name} {old.counts[name]} -> {n}" for name, n in self.counts.items() if n != old.counts[name]]
        added = sum(
            max(0, self.counts[role.value] - old.counts[role.value]) for role in Role if role is not Role.RECOVER
        )
        changed = [(old.domains[var], new) for var, new in self.domains.items() if old.domains.get(var, new) != new]
        narrowed = sum(new <= before for before, new in changed)
        amounts = {
            "rewritten": len(self.statements - old.statements) - added,
            "domains narrowed": narrowed,
            "domains widened": len(changed) - narrowed,
            "levels": self.levels * (self.levels != old.levels),
        }
        parts += [f"{name} {amount}" for name, amount in amounts.items() if amount > 0]
        return parts + [f"preserves {self.preserves.name.lower()}"] * (self.preserves != old.preserves)
