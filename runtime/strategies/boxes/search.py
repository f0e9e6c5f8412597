"""The specialist for boxes. It runs *trials*, each of which tries to pack all boxes into one frame.

Where the objective presses on the boxes, the frame is a little smaller than that of the best solution. A trial is
either a local search over the order that the best-fit heuristic goes by, or a tree search. Trials grow longer.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.fzncc.runtime.portfolio.walk import Walk
from cython.cimports.fzncc.runtime.strategies.boxes.best_fit import BestFit
from cython.cimports.fzncc.runtime.strategies.boxes.layout import Layout, Rectangle
from cython.cimports.fzncc.runtime.strategies.boxes.tree_search import TreeSearch
from cython.cimports.fzncc.runtime.strategies.specialist import Specialist
from cython.cimports.fzncc.runtime.support.native import INT_MAX, Flag, Int, Ints, Real, clamp
from cython.cimports.fzncc.runtime.support.sampling import log_uniform, one_in

from fzncc.runtime.program import Call
from fzncc.runtime.strategies.boxes.shapes import outlines_of
from fzncc.runtime.strategies.specialist import are_distinct_decisions, are_small

FIRST_TRIAL = cython.declare(Real, 200_000)  # work, about 2 ms
TRIAL_GROWTH = cython.declare(Real, 1.07)  # after each that fails, so that no trial is more than a small part of a run
MOST_BOXES_FOR_A_TREE = 60  # with more, a wrong early branch is never undone
NOISE = cython.declare(Real, 0.5)  # in the order that a trial starts from, as a part of a box's size
# A model may break the symmetries of a packing. Its images are mirrored either way, with twins sorted either way.
IMAGES = cython.declare(Int, 8)

Slots = cython.struct(x=Int, y=Int, width=Int, height=Int, choice=Int)


@cython.final
@cython.cclass
class BoxPacking(Specialist):
    layout: Layout
    best_fit: BestFit
    tree: TreeSearch  # or None
    slots: cython.pointer[Slots]  # of each box of the layout
    edges: Ints
    edge_count: Int
    minimises_width: Flag
    minimises_height: Flag
    to_beat: Rectangle  # the extent of the best solution

    trials: Int
    trial_length: Real
    trial_work: Int  # that is left
    packings: Int  # in this trial; if the first one fits, the next frame is a good deal smaller
    uses_tree: Flag
    missing: Int  # the area that the present order leaves out
    objective: Int  # of the present order, if it leaves nothing out and the frame stays as it is

    def __init__(self, walk: Walk, args: Any, layout: Layout, numbers: list[int]) -> None:
        super().__init__(walk, "box packing", np.concatenate([args.xs, args.ys, args.choices]))
        self.layout, self.best_fit, self.trial_length = layout, BestFit(layout), FIRST_TRIAL
        self.tree = TreeSearch(layout) if layout.count <= MOST_BOXES_FOR_A_TREE and layout.area else None
        slots = np.stack([args.xs, args.ys, args.widths, args.heights, args.choices], axis=1)[numbers]
        self.slots = cython.cast(cython.pointer[Slots], self.memory.view(slots.ravel()))
        self.edges, self.edge_count = self.memory.view(args.edges), len(args.edges)
        self.minimises_width, self.minimises_height = args.minimises_width, args.minimises_height

    @cython.cfunc
    def adopt(self, decisions: Ints) -> cython.void:
        self.walk.load(decisions)
        self.to_beat = self.layout.bounds
        self.to_beat.right, self.to_beat.top = self.to_beat.left, self.to_beat.bottom
        for number in range(self.layout.count):
            slots = self.slots + number
            self.to_beat.right = max(self.to_beat.right, self.values[slots.x] + self.values[slots.width])
            self.to_beat.top = max(self.to_beat.top, self.values[slots.y] + self.values[slots.height])
        if self.minimises_height:
            self.trial_work = 0

    @cython.cfunc
    def search(self) -> cython.void:
        while self.walk.next_iteration():
            work_before = self.engine.work
            if self.trial_work <= 0:
                self.begin_trial()
            elif not self.uses_tree:
                self.try_order()
            elif self.tree.depth < 0:
                self.trial_work = 0
            elif self.tree.step():
                self.propose_packing()
                self.trial_work = 0
            self.trial_work -= self.engine.work - work_before + 1

    @cython.cfunc
    def begin_trial(self) -> cython.void:
        self.trials += 1
        self.layout.frame = self.next_frame()
        self.packings = 0
        self.uses_tree = self.tree is not None and self.trials % 2 == 0
        if self.trials == 1 or self.tree is not None or self.minimises_width:
            self.best_fit.sort(NOISE * (self.trials > 1))
        if self.uses_tree:
            self.tree.start(self.best_fit.order)
        self.missing = self.objective = INT_MAX
        self.trial_work = cython.cast(Int, self.trial_length)
        self.trial_length *= TRIAL_GROWTH

    @cython.cfunc
    def next_frame(self) -> Rectangle:
        """Between the best solution's area and the boxes' own. The tightest is often the easiest for a tree search."""
        frame = self.layout.bounds
        if not self.minimises_height or not self.walk.best.exists:
            return frame
        width, area = frame.right - frame.left, self.to_beat.top - frame.bottom
        if self.minimises_width:
            best_width = max(1, self.to_beat.right - frame.left)
            step = (log_uniform(self.random, best_width) - 1) * (1 if self.random.below(2) else -1)
            width, area = clamp(best_width + step, 1, width), area * best_width
        else:
            area *= width
        least, most = (self.layout.area + width - 1) // width, (area - 1) // width
        height: Int = most - (most - least) // 4 if self.packings == 1 else most
        if self.tree is not None and self.trials % 2 == 0 and one_in(self.random, 2):
            height = min(least, height)
        frame.right, frame.top = frame.left + width, clamp(frame.bottom + height, frame.bottom + 1, frame.top)
        return frame

    @cython.cfunc
    def try_order(self) -> cython.void:
        """Swap two boxes in the order, and keep that unless it is worse."""
        self.best_fit.swap()
        self.packings += 1
        self.walk.probes += 1
        missing, objective = self.best_fit.pack(), INT_MAX
        if not missing and self.propose_packing():
            objective = self.walk.objective()
        if missing > self.missing or objective > self.objective:
            self.best_fit.swap_back()
        else:
            self.missing, self.objective = missing, objective

    @cython.cfunc
    def propose_packing(self) -> Flag:
        """Returns whether an image of the packing is a solution."""
        for image in range(IMAGES):
            if image:
                self.layout.mirror(image % 2)
            self.layout.sort_twins(image < IMAGES // 2)
            self.write_proposal()
            if self.submit() and self.walk.best.exists:
                self.adopt(self.walk.best.values)
                self.trial_length /= TRIAL_GROWTH
            if not self.engine.violated.size:
                return True
        return False

    @cython.cfunc
    def write_proposal(self) -> cython.void:
        """The edges start low, and mending raises them as far as the boxes need."""
        self.begin_proposal()
        for number in range(self.layout.count):
            box, slots = self.layout.boxes + number, self.slots + number
            is_placed: Flag = box.placed != cython.NULL
            self.propose(slots.x, box.x if is_placed else self.layout.frame.left)
            self.propose(slots.y, box.y if is_placed else self.layout.frame.bottom)
            self.propose(slots.choice, box.placed.value if is_placed else box.absence.value)
        for i in range(self.edge_count):
            self.propose(self.edges[i], self.engine.low[self.edges[i]])


def specialists(walk: Any, call: Call) -> list[Any]:
    """The skyline grows upwards, so a strip that runs to the right is turned on its side."""
    program, args = walk.program, call.args
    if args.minimises_width and not args.minimises_height:
        turned = {"xs": args.ys, "ys": args.xs, "widths": args.heights, "heights": args.widths}
        args = args._replace(**turned, minimises_width=0, minimises_height=1)
    measures = np.concatenate([args.xs, args.ys, args.widths, args.heights])
    if not are_distinct_decisions(program, np.concatenate([args.xs, args.ys, args.choices, args.edges])):
        return []
    if not are_small(program.low[measures], program.high[measures]) or (program.low[args.widths] < 0).any():
        return []
    boxes = [outlines_of(cython.cast(Walk, walk).engine, args, box) for box in range(len(args.xs))]
    is_fixed = [len(box) == 1 and box[0].least_x == box[0].most_x and box[0].least_y == box[0].most_y for box in boxes]
    numbers = [number for number, fixed in enumerate(is_fixed) if not fixed]
    areas = [each.width * each.height for number in numbers for each in boxes[number]]
    if len(numbers) < 2 or min(areas) < 0 or not 0 < sum(areas) < 2**62:
        return []
    obstacles = [box[0] for box, fixed in zip(boxes, is_fixed, strict=True) if fixed and box[0].width * box[0].height]
    layout = Layout(cython.cast(Walk, walk).engine, [boxes[number] for number in numbers], obstacles)
    return [BoxPacking(walk, args, layout, numbers)]
