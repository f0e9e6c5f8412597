"""The upper outline of what is packed so far, as level segments from left to right. All below it is used or lost."""

import cython
from cython.cimports.fzncc.runtime.strategies.boxes.layout import Box, Layout, Shape
from cython.cimports.fzncc.runtime.strategies.boxes.skyline import Gap, Segment
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Int
from cython.cimports.libc.string import memmove


class Skyline:
    """A gap whose `y` is the frame's top says that no room is left."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.capacity = layout, layout.count + 2 * layout.obstacle_count + 4
        block = layout.engine.memory.allocate(self.capacity, cython.sizeof(Segment))
        self.segments = cython.cast(cython.pointer[Segment], block)

    def clear(self) -> None:
        """Also takes all boxes out of the layout."""
        frame, self.count = self.layout.frame, 1
        self.segments[0], self.segments[1] = Segment(x=frame.left, y=frame.bottom), Segment(x=frame.right, y=frame.top)
        for number in range(self.layout.count):
            self.layout.boxes[number].placed = cython.NULL
        cover_obstacles(self)

    def gap_at(self, segment: Int) -> Gap:
        own = self.segments + segment
        left = own[-1].y if segment else self.layout.frame.top
        return Gap(
            segment=segment,
            x=own.x,
            y=own.y,
            width=own[1].x - own.x,
            left_wall=left - own.y,
            right_wall=own[1].y - own.y,
        )

    def lowest_gap(self) -> Gap:
        lowest: Int = 0
        for segment in range(1, self.count):
            if self.segments[segment].y < self.segments[lowest].y:
                lowest = segment
        self.layout.engine.work += 2 + self.count // 8
        return self.gap_at(lowest)

    def narrowest_valley(self) -> Gap:
        """Of the segments that are lower than both neighbours. The fewest boxes fit there."""
        chosen, least = cython.cast(Int, 0), INT_MAX
        for segment in range(self.count):
            own = self.segments + segment
            if own[1].x - own.x < least and own.y < own[1].y and (not segment or own.y < own[-1].y):
                chosen, least = segment, own[1].x - own.x
        self.layout.engine.work += 2 + self.count // 4
        return self.gap_at(chosen)

    def place(self, box: cython.pointer[Box], shape: cython.pointer[Shape], gap: Gap, x: Int) -> None:
        box.placed, box.x, box.y = shape, x, gap.y
        lift(self, gap.segment, x, x + shape.width, gap.y + shape.height)
        cover_obstacles(self)

    def give_up(self, gap: Gap) -> Int:
        """Raise a gap to its lower wall, or to an obstacle above it. Returns the area that is lost."""
        y = gap.y + min(gap.left_wall, gap.right_wall)
        for i in range(self.layout.obstacle_count):
            obstacle = self.layout.obstacles + i
            if gap.x < obstacle.right and obstacle.left < gap.x + gap.width and gap.y < obstacle.bottom:
                y = min(y, obstacle.bottom)
        lift(self, gap.segment, gap.x, gap.x + gap.width, y)
        cover_obstacles(self)
        return gap.width * (y - gap.y)


@cython.cfunc
def lift(skyline: Skyline, segment: Int, left: Int, right: Int, y: Int) -> cython.void:
    """Raise a part of one segment, and join it with a neighbour that it comes level with."""
    segments = skyline.segments
    if right < segments[segment + 1].x:
        split(skyline, segment, right)
    if left > segments[segment].x:
        split(skyline, segment, left)
        segment += 1
    segments[segment].y = y
    if segment + 1 < skyline.count and segments[segment + 1].y == y:
        remove(skyline, segment + 1)
    if segment and segments[segment - 1].y == y:
        remove(skyline, segment)
    skyline.layout.engine.work += 3


@cython.cfunc
@cython.inline
def split(skyline: Skyline, segment: Int, x: Int) -> cython.void:
    skyline.count += 1
    own = skyline.segments + segment
    memmove(own + 1, own, (skyline.count - segment) * cython.sizeof(Segment))
    own[1].x = x


@cython.cfunc
@cython.inline
def remove(skyline: Skyline, segment: Int) -> cython.void:
    own = skyline.segments + segment
    memmove(own, own + 1, (skyline.count - segment) * cython.sizeof(Segment))
    skyline.count -= 1


@cython.cfunc
def cover_obstacles(skyline: Skyline) -> cython.void:
    """Where the skyline has reached an obstacle, it goes over it."""
    number: Int = 0
    while number < skyline.layout.obstacle_count:
        obstacle = skyline.layout.obstacles + number
        number += 1
        top = min(obstacle.top, skyline.layout.frame.top)
        for segment in range(skyline.count):
            own = skyline.segments + segment
            left, right = max(own.x, obstacle.left), min(own[1].x, obstacle.right)
            if left < right and obstacle.bottom <= own.y < top:
                lift(skyline, segment, left, right, top)
                number = 0  # another may stand on this one
                break
        skyline.layout.engine.work += 1 + skyline.count // 4
