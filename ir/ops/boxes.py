"""What the passes found out about boxes that must not overlap, for the strategy that packs them."""

from typing import Annotated, NamedTuple

from fzncc.ir.operation import declare
from fzncc.ir.structure import Column, Structure
from fzncc.ir.terms import Terms


class Boxes(NamedTuple):
    # The lower left corner is two decisions. A box whose corner is two constants is an obstacle.
    xs: Annotated[Terms, Column("box", "x")]
    ys: Annotated[Terms, Column("box", "y")]
    widths: Annotated[Terms, Column("box", "width")]
    heights: Annotated[Terms, Column("box", "height")]
    choices: Annotated[Terms, Column("box", "choice", default=0)]  # the decision that sets its size, such as a turn

    # Whether the objective gains when the boxes keep to the left, and when they keep low.
    minimises_width: int
    minimises_height: int

    # Decisions that the objective presses against the boxes, such as the height of a strip.
    edges: Annotated[Terms, Column("edge", "decision")]


class BoxesOperation(Structure):
    name = "boxes"
    Operands = Boxes


BOXES = declare(BoxesOperation)
