"""The statements that a pass has yet to look at."""

from collections import deque
from collections.abc import Iterable

from fzncc.ir.statement import Statement


class WorkList:
    """First in, first out, and a statement waits in it at most once. To follow a change to its consequences:

    work = WorkList(module.uses(changed))
    while work:
        for var in revise(work.pop()):
            work.extend(module.uses(var))
    """

    def __init__(self, statements: Iterable[Statement] = ()) -> None:
        self._queue: deque[Statement] = deque()
        self._waiting: set[Statement] = set()
        self.extend(statements)

    def extend(self, statements: Iterable[Statement]) -> None:
        for statement in statements:
            if statement not in self._waiting:
                self._waiting.add(statement)
                self._queue.append(statement)

    def pop(self) -> Statement:
        statement = self._queue.popleft()
        self._waiting.remove(statement)
        return statement

    def __bool__(self) -> bool:
        return bool(self._queue)
