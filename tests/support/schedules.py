"""Small scheduling models, each written in another way, and their way through the compiler."""

from functools import cache
from pathlib import Path

from support.flattening import flatten

from fzncc.frontend.reader import read
from fzncc.ir.ops.schedules import SCHEDULE, Schedule
from fzncc.ir.verify import verify
from fzncc.passes.pipeline import run_passes

MODELS = Path(__file__).parent / "schedule_models"

JOBS, STEPS, MACHINES = 4, 3, 3
FIXED_TIMES = [
    3,
    0,
    0,
    0,
    6,
    0,
    0,
    0,
    2,
    0,
    4,
    0,
    7,
    0,
    0,
    0,
    0,
    5,
    0,
    0,
    8,
    0,
    3,
    0,
    4,
    0,
    0,
    5,
    0,
    0,
    0,
    0,
    6,
    0,
    2,
    0,
]
FLEXIBLE_TIMES = [
    3,
    4,
    5,
    0,
    6,
    7,
    3,
    0,
    2,
    0,
    4,
    0,
    7,
    9,
    8,
    6,
    0,
    5,
    0,
    7,
    8,
    0,
    3,
    0,
    4,
    6,
    5,
    5,
    0,
    7,
    0,
    0,
    6,
    4,
    2,
    3,
]


def model_text(name):
    times = FLEXIBLE_TIMES if name.startswith("flexible") else FIXED_TIMES
    data = f"jobs = {JOBS}; steps = {STEPS}; machines = {MACHINES}; time = array3d(JOB, STEP, MACHINE, {times});"
    shop = (MODELS / "shop.mzn").read_text()
    return (MODELS / f"{name}.mzn").read_text().replace('include "shop.mzn";', shop + data)


@cache
def flatzinc(name):
    return flatten(model_text(name))


def compiled(text, **options):
    module = run_passes(read(text.encode(), "model.fzn"), **options)
    verify(module)
    return module


def schedule_in(module):
    return next((Schedule(*statement.args) for statement in module.statements if statement.op is SCHEDULE), None)
