"""Numbers the nodes of a `sequence`, and spreads tables over a listing's values out over them.

The first nodes are depots that no position holds: one before each row that ends in padding, or one for all that is
before and after a single run. The customers follow, and then a copy of the padding for each position that it parts.
"""

import numpy as np

from fzncc.passes.analysis.tabulation import Table
from fzncc.passes.sequences.positions import Legs, Rows


class Nodes:
    def __init__(self, rows: Rows) -> None:
        listing, self.rows = rows.listing, rows
        self.outer = 0 if rows.is_ring else len(rows.runs)
        customers = len(listing.customers)
        copies = 0 if rows.ends_in_padding else len(listing.positions) - customers
        self.inner: Table = np.minimum(np.arange(customers + copies), customers)  # each one's place among the values
        self.size = self.outer + len(self.inner)
        self.customers = range(self.outer, self.outer + customers)
        has_padding = rows.ends_in_padding and listing.padding is not None
        outside = listing.padding if has_padding else int(rows.values.min()) - 1
        self.values = (*[outside] * self.outer, *rows.values[self.inner].tolist())

    def end_of(self, row: int) -> int:
        return (row + 1) % self.outer

    def arcs(self, legs_by_row: list[Legs]) -> Table:
        """By tail and head. Between customers, the first row stands for all."""
        table = np.zeros((self.size, self.size), np.int64)
        table[self.outer :, self.outer :] = legs_by_row[0].between[np.ix_(self.inner, self.inner)]
        for row, legs in enumerate(legs_by_row if self.outer else ()):
            table[row, self.outer :] = legs.entering[self.inner]
            table[self.outer :, self.end_of(row)] = legs.leaving[self.inner]
            if self.rows.ends_in_padding and self.rows.listing.padding is not None:
                table[row, self.end_of(row)] = legs.entering[-1] + legs.leaving[-1]
        table[self.customers, self.customers] = 0
        return table

    def spread(self, by_value: Table, at_depots: int) -> Table:
        return np.concatenate([np.full(self.outer, at_depots), by_value[self.inner]])
