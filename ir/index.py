"""Finds a module's statements by their operation or by a variable, without reading all the others.

A pass may append to `module.statements`, or give the module a new list. The index notices that at the next question,
and files only the statements that it has not met. Those that have left are dropped from a list when it is next read.
"""

from collections.abc import Iterable
from itertools import count
from typing import Any

from fzncc.ir.statement import Operation, Statement
from fzncc.ir.terms import Var

Statements = list[Statement]

_index_numbers = count(1)
_last_asked = [0]  # the number of the index that answered last


class StatementIndex:
    """Every answer is in the order of the module's statements, and has each statement once."""

    def __init__(self) -> None:
        self.clear()
        self.analyses: dict[object, Any] = {}
        self.analysed: Statements = []  # the list that those are about
        self.analysed_length = 0

    def analyses_of(self, statements: Statements) -> dict[object, Any]:
        if statements is not self.analysed or len(statements) != self.analysed_length:
            self.analyses, self.analysed, self.analysed_length = {}, statements, len(statements)
        return self.analyses

    def clear(self) -> None:
        self.number = next(_index_numbers)  # a statement that has this `index_number` is filed here
        self.statements: Statements = []
        self.length = 0  # of `statements`, when it was last seen
        self.by_operation: dict[Operation, Statements] = {}
        self.by_variable: dict[Var, Statements] | None = None  # the use lists, from the first question about them

    def with_operations(self, statements: Statements, operations: Iterable[Operation]) -> Statements:
        self.follow(statements)
        found: Statements = []
        for op in operations:
            if op in self.by_operation:
                self.by_operation[op] = self.current(self.by_operation[op])
                found += self.by_operation[op]
        return self.current(found)

    def with_variables(self, statements: Statements, variables: Iterable[Var]) -> Statements:
        self.follow(statements)
        if self.by_variable is None:
            self.by_variable = {}
            for statement in statements:
                self.add_uses(statement)
        found: Statements = []
        for var in variables:
            found += self.by_variable.get(var, ())
        return self.current(found)

    def follow(self, statements: Statements) -> None:
        """Catch up with the changes since the last question."""
        statement: Statement
        if _last_asked[0] != self.number:  # another module's index may have marked statements that the two share
            self.clear()
            _last_asked[0] = self.number
        before = self.statements
        start = self.length if statements is before and len(statements) >= self.length else 0
        newcomers: Statements = []
        for place in range(start, len(statements)):
            statement = statements[place]
            statement.place = place
            if statement.index_number != self.number:
                statement.index_number = self.number
                newcomers.append(statement)
        if 2 * len(newcomers) > len(statements):
            self.by_variable = None  # cheaper to make anew, and perhaps nobody asks again
        for statement in newcomers:
            filed = self.by_operation.get(statement.op)
            if filed is None:
                filed = self.by_operation[statement.op] = []
            filed.append(statement)
            self.add_uses(statement)
        self.statements, self.length = statements, len(statements)
        if statements is not before:
            for statement in before:
                if not self.is_current(statement):
                    statement.index_number = 0  # so that it is filed again if it comes back

    def add_uses(self, statement: Statement) -> None:
        if self.by_variable is not None:
            for var in statement.inputs + statement.outputs:
                uses = self.by_variable.get(var)
                if uses is None:
                    self.by_variable[var] = [statement]
                else:
                    uses.append(statement)

    def is_current(self, statement: Statement) -> bool:
        return statement.place < self.length and self.statements[statement.place] is statement

    def current(self, candidates: Statements) -> Statements:
        """Those that are still in the module."""
        statement: Statement
        kept: Statements = []
        last_place, is_sorted = -1, True
        for statement in candidates:
            if self.is_current(statement) and statement.place != last_place:
                is_sorted = is_sorted and statement.place > last_place
                last_place = statement.place
                kept.append(statement)
        if is_sorted:
            return kept
        return [self.statements[place] for place in sorted({statement.place for statement in kept})]
