"""`table`: go to another row, one that has the wished value and mostly differs little from the present one."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine, Move
from cython.cimports.fzncc.runtime.neighbourhoods.implicit import Implicit
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, first_at_least, to_array

from fzncc.runtime.program import Call

COMPARED = cython.declare(Int, 24)
ANY_ROW = cython.declare(Int, 8)  # one move in so many takes the first row drawn, or some rows could never be reached


@cython.final
@cython.cclass
class Table(Implicit):
    rows: Ints  # only those within the domains
    row_count: Int
    orders: Ints  # for each column, the rows by ascending value in it
    columns: Ints  # and those values

    def __init__(self, engine: Engine, call: Call) -> None:
        xs, rows = call.args.xs, call.args.rows
        super().__init__(engine, call, xs)
        domains = [self.domain_ends_at(position) for position in range(self.size)]
        key = "table moves", id(rows), tuple([domain.tobytes() for domain in domains])
        if key not in engine.shared:
            engine.shared[key] = index_rows(np.reshape(rows, (-1, self.size)), domains)
        usable, orders, columns = engine.shared[key]
        self.rows, self.row_count = engine.memory.view(usable), len(usable)
        self.orders, self.columns = engine.memory.view(orders), engine.memory.view(columns)

    def domain_ends_at(self, position: Int) -> Any:
        if not self.is_free(position):
            return np.full(2, self.value_at(position))
        domain = self.domain(self.slots[position])
        return to_array(domain.ends, domain.length)

    @cython.cfunc
    def distance(self, row: Int) -> Int:
        count: Int = 0
        for position in range(self.size):
            count += self.rows[row * self.size + position] != self.value_at(position)
        return count

    @cython.cfunc
    def holds(self) -> Flag:
        place = first_at_least(self.columns, self.row_count, self.value_at(0))
        while place < self.row_count and self.columns[place] == self.value_at(0):
            if self.distance(self.orders[place]) == 0:
                return True
            place += 1
        return False

    @cython.cfunc
    def reach(self, move: Move, position: Int, value: Int) -> Flag:
        column, order = self.columns + position * self.row_count, self.orders + position * self.row_count
        place = first_at_least(column, self.row_count, value)
        if place == self.row_count or (column[place] != value and value < self.value_at(position) and place):
            place -= 1
        value = column[place]  # no row may have the wished one: go on in its direction
        if value == self.value_at(position):
            return False
        first = first_at_least(column, self.row_count, value)
        end = first_at_least(column, self.row_count, value + 1) if value < INT_MAX else self.row_count
        row = self.near_row(order + first, end - first)
        for other in range(self.size):
            if self.rows[row * self.size + other] != self.value_at(other):
                move.add(self.slots[other], self.rows[row * self.size + other])
        return True

    @cython.cfunc
    def near_row(self, candidates: Ints, count: Int) -> Int:
        chosen, least, offset = -1, INT_MAX, self.random.below(count)
        for i in range(min(count, COMPARED) if self.random.below(ANY_ROW) else 1):
            row = candidates[(offset + i) % count if count <= COMPARED else self.random.below(count)]
            distance = self.distance(row)
            self.engine.work += 1 + self.size // 8
            if distance < least:
                chosen, least = row, distance
                if distance == 1:
                    break
        return chosen


def index_rows(rows: Any, domains: list[Any]) -> tuple[Any, Any, Any]:
    for position, ends in enumerate(domains):
        column = rows[:, position]
        rows = rows[np.searchsorted(ends[::2], column, "right") > np.searchsorted(ends[1::2], column, "left")]
    orders = np.ascontiguousarray(np.argsort(rows.T, axis=1, kind="stable"))
    return np.ascontiguousarray(rows), orders, np.ascontiguousarray(np.take_along_axis(rows.T, orders, axis=1))


KINDS = {"table": Table}
