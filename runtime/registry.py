"""Finds the class for an operation among a package's modules, so that a new one needs no line outside its own file."""

from collections.abc import Iterable, Iterator, MutableMapping
from importlib import import_module
from pkgutil import iter_modules
from typing import Any


class Registry(MutableMapping[str, Any]):
    """The union of the modules' `KINDS`, each a dict from an operation's name to its class.

    Modules are imported on demand. Asked for `diffn`, it tries `diffn.py` first, and then the others until one has it.
    """

    def __init__(self, package: str, path: Iterable[str]) -> None:
        self._package = package
        self._unread = [module.name for module in iter_modules(path)]
        self._kinds: dict[str, Any] = {}

    def __getitem__(self, kind: str) -> Any:
        if kind not in self._kinds:
            for module in sorted(self._unread, key=lambda name: name != kind):
                self._read(module)
                if kind in self._kinds:
                    break
        return self._kinds[kind]

    def __setitem__(self, kind: str, maker: Any) -> None:
        self._all()[kind] = maker

    def __delitem__(self, kind: str) -> None:
        del self._all()[kind]

    def __iter__(self) -> Iterator[str]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())

    def _all(self) -> dict[str, Any]:
        for module in self._unread:
            self._read(module)
        return self._kinds

    def _read(self, module: str) -> None:
        """A helper module has no `KINDS`. The list is replaced, not changed, since a loop or a thread may be in it."""
        self._kinds.update(vars(import_module(f"{self._package}.{module}")).get("KINDS", {}))
        self._unread = [name for name in self._unread if name != module]
