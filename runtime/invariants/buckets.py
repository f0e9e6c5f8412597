"""Numbered items in numbered buckets, kept through the trail."""

import cython
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.support.native import Int


class Buckets:
    def __init__(self, engine: Engine, items: Int, buckets: Int) -> None:
        self.engine, self.item_count, self.nowhere = engine, items, buckets
        self.homes, self.sizes = engine.memory.filled(items, buckets), engine.memory.zeros(buckets + 1)
        self.sizes[buckets] = items
        self.following = engine.memory.zeros(items + buckets + 1)
        self.preceding = engine.memory.zeros(items + buckets + 1)
        for node in range(items, items + buckets):
            self.following[node] = self.preceding[node] = node
        last = items + buckets
        for item in range(items):
            self.following[last], self.preceding[item], last = item, last, item
        self.following[last], self.preceding[items + buckets] = items + buckets, last

    def put(self, item: Int, bucket: Int) -> None:
        if self.homes[item] == bucket:
            return
        self.engine.work += 2
        self.engine.trail.add(self.sizes + self.homes[item], -1)
        self.engine.trail.add(self.sizes + bucket, 1)
        self.engine.trail.write(self.homes + item, bucket)
        join(self, self.preceding[item], self.following[item])
        join(self, item, self.first(bucket))
        join(self, self.item_count + bucket, item)

    def draw(self, bucket: Int) -> Int:
        """A random item of a bucket, or -1, in time that is at most the root of the number of items."""
        size = self.sizes[bucket]
        if not size:
            return -1
        if size * size > 4 * self.item_count:
            self.engine.work += self.item_count // size // 2
            item = self.engine.random.below(self.item_count)
            while self.homes[item] != bucket:
                item = self.engine.random.below(self.item_count)
            return item
        self.engine.work += size // 8
        item = self.first(bucket)
        for _ in range(self.engine.random.below(size)):
            item = self.following[item]
        return item


@cython.cfunc
@cython.inline
def join(buckets: Buckets, left: Int, right: Int) -> cython.void:
    buckets.engine.trail.write(buckets.following + left, right)
    buckets.engine.trail.write(buckets.preceding + right, left)
