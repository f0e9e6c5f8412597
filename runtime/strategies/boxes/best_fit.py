"""The best-fit heuristic: fill the lowest gap with the box that fits it best, with an order to break the many ties."""

import cython
from cython.cimports.fzncc.runtime.strategies.boxes.layout import Box, Layout, Shape
from cython.cimports.fzncc.runtime.strategies.boxes.skyline import Gap, Skyline
from cython.cimports.fzncc.runtime.support.native import Flag, Int, Real
from cython.cimports.libc.string import memcpy, memmove

# What makes a good fit. The points only rank: losing no room comes first, and a level skyline second.
LEAVES_NO_SLIVER = cython.declare(Int, 4)  # beside it, and again above it
FILLS_THE_WIDTH = cython.declare(Int, 2)  # and 1 for each wall that it comes level with
BEST_FIT = cython.declare(Int, 2 * LEAVES_NO_SLIVER + FILLS_THE_WIDTH + 2)


class BestFit:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.skyline, self.random = layout, Skyline(layout), layout.engine.random
        memory = layout.engine.memory
        self.order, self.waiting = memory.copy(range(layout.count)), memory.zeros(layout.count)

    def sort(self, noise: Real) -> None:
        """Large boxes first, by a random blend of width and height, each scaled by up to 1 + noise."""
        blend, keys = self.random.uniform(), self.waiting
        for number in range(self.layout.count):
            shape = self.layout.boxes[number].shapes
            size: Real = blend * shape.width + (1 - blend) * shape.height
            key, place = cython.cast(Int, 1024 * size * (1 + noise * self.random.uniform())), number
            while place and keys[place - 1] < key:
                keys[place], self.order[place] = keys[place - 1], self.order[place - 1]
                place -= 1
            keys[place], self.order[place] = key, number
        self.layout.engine.work += self.layout.count * (1 + self.layout.count // 32)

    def swap(self) -> None:
        self.swapped[0], self.swapped[1] = self.random.below(self.layout.count), self.random.below(self.layout.count)
        self.swap_back()

    def swap_back(self) -> None:
        first, second = self.swapped[0], self.swapped[1]
        self.order[first], self.order[second] = self.order[second], self.order[first]

    def pack(self) -> Int:
        """Fill the layout's frame. Returns the area of the boxes that found no room, and may not be left out."""
        self.skyline.clear()
        self.waiting_count = self.layout.count
        memcpy(self.waiting, self.order, self.waiting_count * cython.sizeof(Int))
        gap = self.skyline.lowest_gap()
        while self.waiting_count and gap.y < self.layout.frame.top:
            if not fill(self, gap):
                self.skyline.give_up(gap)
            gap = self.skyline.lowest_gap()
        missing: Int = 0
        for i in range(self.waiting_count):
            missing += self.layout.boxes[self.waiting[i]].area
        return missing


@cython.cfunc
def fill(packer: BestFit, gap: Gap) -> Flag:
    """Place the best box against the higher wall, or else against the other. False if none fits."""
    layout, best_points = packer.layout, cython.cast(Int, -1)
    best_place = best_x = scanned = cython.cast(Int, 0)
    best_shape: cython.pointer[Shape] = cython.NULL
    while scanned < packer.waiting_count and best_points < BEST_FIT and gap.width >= layout.least_width:
        box: cython.pointer[Box] = layout.boxes + packer.waiting[scanned]
        for i in range(box.shape_count):
            shape = box.shapes + i
            if shape.width > gap.width or (points := fitness(layout, shape, gap)) <= best_points:
                continue
            spare = gap.width - shape.width
            x = gap.x + spare * goes_right(shape, gap)
            if not layout.fits(shape, x, gap.y):
                x = 2 * gap.x + spare - x
            if layout.fits(shape, x, gap.y):
                best_points, best_place, best_shape, best_x = points, scanned, shape, x
        scanned += 1
    layout.engine.work += 1 + scanned * 2 // 3
    if best_shape == cython.NULL:
        return False
    packer.skyline.place(layout.boxes + packer.waiting[best_place], best_shape, gap, best_x)
    packer.waiting_count -= 1
    taken = packer.waiting + best_place
    memmove(taken, taken + 1, (packer.waiting_count - best_place) * cython.sizeof(Int))
    return True


@cython.cfunc
@cython.inline
def goes_right(shape: cython.pointer[Shape], gap: Gap) -> Flag:
    return shape.height != gap.left_wall and (shape.height == gap.right_wall or gap.right_wall > gap.left_wall)


@cython.cfunc
@cython.inline
def fitness(layout: Layout, shape: cython.pointer[Shape], gap: Gap) -> Int:
    beside, above = gap.width - shape.width, layout.frame.top - gap.y - shape.height
    points: Int = LEAVES_NO_SLIVER * ((not 0 < beside < layout.least_width) + (not 0 < above < layout.least_height))
    level_walls: Int = (shape.height == gap.left_wall) + (shape.height == gap.right_wall)
    return points + (min(level_walls, 1) if beside else FILLS_THE_WIDTH + level_walls)
