import numpy as np
from support.problems import max_cut

from fzncc.compiler import compile_source
from fzncc.runtime.settings import Settings
from fzncc.source import Source
from fzncc.workers.board import Board
from fzncc.workers.protocol import Best
from fzncc.workers.worker import work


class Recorder:
    """A link that stops the worker once it has had a look at the board."""

    def __init__(self, posted=None):
        self.posted, self.reports, self.has_looked = posted, [], False
        self.send = self.reports.append

    def new_best(self):
        self.has_looked = True
        return self.posted

    def should_stop(self):
        return self.has_looked and self.posted is not None


def test_a_board_gives_each_post_once():
    board = Board(2)
    assert board.new_best() is None
    board.post(Best(-5, np.array([1, 2])))
    objective, decisions = board.new_best()
    assert (objective, decisions.tolist(), board.new_best()) == (-5, [1, 2], None)


def test_a_worker_adopts_a_better_solution():
    program = compile_source(Source(max_cut().encode(), "cut")).lowered.program
    first = Recorder()
    work(program, Settings(iterations=3000), first)
    best = Best(first.reports[-1].status.objective, [each for report in first.reports for each in report.solutions][-1])
    second = Recorder(best)
    work(program, Settings(worker=1), second)
    assert second.reports[-1].status.objective <= best.objective
