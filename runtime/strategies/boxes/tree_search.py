"""Depth-first search for a tight packing: try each box in the corner of the narrowest valley, or give the valley up.

A branch ends when more area is lost than the frame has to spare. With none to spare, that is a complete search.
"""

import cython
from cython.cimports.fzncc.runtime.strategies.boxes.layout import Layout
from cython.cimports.fzncc.runtime.strategies.boxes.skyline import Segment, Skyline
from cython.cimports.fzncc.runtime.strategies.boxes.tree_search import Level
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Ints
from cython.cimports.libc.string import memcpy


class TreeSearch:
    def __init__(self, layout: Layout) -> None:
        memory, self.layout, self.skyline = layout.engine.memory, layout, Skyline(layout)
        self.most_depth = 3 * self.skyline.capacity  # a box adds at most one segment, and giving up takes one away
        self.levels = cython.cast(cython.pointer[Level], memory.allocate(self.most_depth, cython.sizeof(Level)))
        block = memory.allocate(self.most_depth * self.skyline.capacity, cython.sizeof(Segment))
        self.saved = cython.cast(cython.pointer[Segment], block)

    def start(self, order: Ints) -> None:
        """On the layout's frame. The boxes are tried in this order."""
        frame = self.layout.frame
        self.order, self.depth = order, -1
        self.skyline.clear()
        spare = (frame.right - frame.left) * (frame.top - frame.bottom) - self.layout.area
        for i in range(self.layout.obstacle_count):
            obstacle = self.layout.obstacles + i
            spare -= (obstacle.right - obstacle.left) * (obstacle.top - obstacle.bottom)
        descend(self, spare, self.layout.area)

    def step(self) -> Flag:
        """Take the next branch of the deepest level, or go back up. Returns whether all boxes are placed."""
        level = self.levels + self.depth
        self.skyline.count = level.segment_count
        memcpy(self.skyline.segments, saved_at(self), (level.segment_count + 1) * cython.sizeof(Segment))
        if level.placed != cython.NULL:
            level.placed.placed = cython.NULL
            level.placed = cython.NULL
        if level.place > self.layout.count:
            self.depth -= 1
        elif place_next(self, level):
            box = level.placed
            if level.missing == box.area:
                return True
            extra = box.placed.width * box.placed.height - box.area
            descend(self, level.spare - extra, level.missing - box.area)
        else:
            level.place += 1
            descend(self, level.spare - self.skyline.give_up(level.gap), level.missing)
        return False


@cython.cfunc
@cython.inline
def saved_at(search: TreeSearch) -> cython.pointer[Segment]:
    return search.saved + search.depth * search.skyline.capacity


@cython.cfunc
def descend(search: TreeSearch, spare: Int, missing: Int) -> cython.void:
    """Open a level for the present skyline, unless it is hopeless."""
    gap = search.skyline.narrowest_valley()
    if spare < 0 or gap.y >= search.layout.frame.top or search.depth + 1 == search.most_depth:
        return
    search.depth += 1
    count = search.skyline.count
    search.levels[search.depth] = Level(
        gap=gap, spare=spare, missing=missing, place=0, shape=0, placed=cython.NULL, segment_count=count
    )
    memcpy(saved_at(search), search.skyline.segments, (count + 1) * cython.sizeof(Segment))


@cython.cfunc
def place_next(search: TreeSearch, level: cython.pointer[Level]) -> Flag:
    """Of boxes with the same shapes, only the first that is not placed is tried."""
    layout, gap = search.layout, level.gap
    layout.engine.work += 2 + (layout.count - level.place) // 8
    while level.place < layout.count:
        box = layout.boxes + search.order[level.place]
        is_next: Flag = box.placed == cython.NULL and (box.twin < 0 or layout.boxes[box.twin].placed != cython.NULL)
        while is_next and level.shape < box.shape_count:
            shape = box.shapes + level.shape
            level.shape += 1
            above = layout.frame.top - gap.y - shape.height
            loses_too_much: Flag = above < layout.least_height and above * shape.width > level.spare
            if shape.width <= gap.width and not loses_too_much and layout.fits(shape, gap.x, gap.y):
                search.skyline.place(box, shape, gap, gap.x)
                level.placed = box
                return True
        level.place, level.shape = level.place + 1, 0
    return False
