"""The boxes with their shapes, and where they stand in the present packing."""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.engine.engine import Engine
from cython.cimports.fzncc.runtime.strategies.boxes.layout import Box, Rectangle, Shape
from cython.cimports.fzncc.runtime.support.native import Flag, Int


class Layout:
    def __init__(self, engine: Engine, boxes: list[Any], obstacles: list[Any]) -> None:
        """Each box is a list of `Outline`s, and each obstacle is one."""
        memory, self.engine, self.count = engine.memory, engine, len(boxes)
        self.boxes = cython.cast(cython.pointer[Box], memory.allocate(self.count, cython.sizeof(Box)))
        last_twins: dict[Any, int] = {}
        for number in range(self.count):
            outlines, box = sorted(boxes[number], key=lambda each: not each.width * each.height), self.boxes + number
            box.shapes = cython.cast(cython.pointer[Shape], memory.view(np.ravel(outlines)))
            box.shape_count = sum([each.width * each.height > 0 for each in outlines])
            box.absence = box.shapes + box.shape_count if box.shape_count < len(outlines) else cython.NULL
            box.area = min([each.width * each.height for each in outlines])
            box.twin, last_twins[tuple(outlines)] = last_twins.get(tuple(outlines), -1), number
            self.area += box.area
        corners = [(o.least_x, o.least_y, o.least_x + o.width, o.least_y + o.height) for o in obstacles]
        self.obstacles = cython.cast(cython.pointer[Rectangle], memory.view(np.array(corners, np.int64).ravel()))
        self.obstacle_count = len(obstacles)
        solid = [each for outlines in [*boxes, obstacles] for each in outlines if each.width * each.height]
        self.least_width, self.least_height = min([o.width for o in solid]), min([o.height for o in solid])
        self.bounds.left, self.bounds.bottom = min([o.least_x for o in solid]), min([o.least_y for o in solid])
        self.bounds.right = max([o.most_x + o.width for o in solid])
        self.bounds.top = max([o.most_y + o.height for o in solid])
        self.frame = self.bounds

    def extent(self) -> Rectangle:
        """The least frame around the boxes that are placed, and the obstacles."""
        extent = self.bounds
        extent.right, extent.top = extent.left, extent.bottom
        for number in range(self.count):
            box = self.boxes + number
            if box.placed != cython.NULL:
                extent.right = max(extent.right, box.x + box.placed.width)
                extent.top = max(extent.top, box.y + box.placed.height)
        for number in range(self.obstacle_count):
            extent.right = max(extent.right, self.obstacles[number].right)
            extent.top = max(extent.top, self.obstacles[number].top)
        return extent

    def mirror(self, is_across: Flag) -> None:
        extent = self.extent()
        for number in range(self.count):
            box = self.boxes + number
            if box.placed != cython.NULL and is_across:
                box.x = extent.left + extent.right - box.x - box.placed.width
            elif box.placed != cython.NULL:
                box.y = extent.bottom + extent.top - box.y - box.placed.height

    def sort_twins(self, by_x: Flag) -> None:
        """Have boxes with the same shapes change places, until they stand in the order of their corners."""
        for number in range(self.count):
            box = self.boxes + number
            while box.twin >= 0 and stands_before(box, self.boxes + box.twin, by_x):
                twin = self.boxes + box.twin
                box.x, box.y, twin.x, twin.y = twin.x, twin.y, box.x, box.y
                box.placed, twin.placed = (
                    box.shapes + (twin.placed - twin.shapes),
                    twin.shapes + (box.placed - box.shapes),
                )
                box = twin
                self.engine.work += 1


@cython.cfunc
def stands_before(box: cython.pointer[Box], other: cython.pointer[Box], by_x: Flag) -> Flag:
    if box.placed == cython.NULL or other.placed == cython.NULL:
        return False
    if (by_x and box.x != other.x) or box.y == other.y:
        return box.x < other.x
    return box.y < other.y
