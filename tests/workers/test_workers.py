from types import SimpleNamespace

import numpy as np
from support.problems import max_cut

from fzncc.compiler import compile_source
from fzncc.runtime.search import Search
from fzncc.runtime.settings import Settings
from fzncc.source import Source
from fzncc.workers import worker
from fzncc.workers.protocol import BestSolution, Job
from fzncc.workers.shared_state import SharedState


def test_a_board_gives_each_post_once():
    shared = SharedState(2)
    assert shared.new_best() is None
    shared.post(BestSolution(-5, np.array([1, 2]), -9))
    objective, decisions, bound = shared.new_best()
    assert (objective, decisions.tolist(), bound, shared.new_best()) == (-5, [1, 2], -9, None)


def test_a_worker_takes_up_the_best_that_was_posted(monkeypatch):
    program = compile_source(Source(max_cut().encode(), "cut")).lowered.program

    def last_report(settings, posted):
        reports = []
        link = SimpleNamespace(send=reports.append, new_best=lambda: posted, should_stop=lambda: False)
        worker.work(Job(program, None), settings, link)
        solutions = [each for report in reports for each in report.solutions]
        return BestSolution(reports[-1].status.objective, solutions[-1], reports[-1].status.bound)

    offers = []

    class Spy:
        offer = staticmethod(offers.append)

        def __init__(self, *args):
            self.search = Search(*args)

        def __getattr__(self, name):
            return getattr(self.search, name)

    good = last_report(Settings(iterations=3000), None)
    monkeypatch.setattr(worker, "Search", Spy)
    last_report(Settings(iterations=5), good._replace(objective=0))
    assert offers == []
    last_report(Settings(iterations=5), good)
    assert offers[0] is good.decisions


def test_a_bound_from_another_worker_completes_a_proof():
    program = compile_source(Source(max_cut().encode(), "cut")).lowered.program
    alone = Search(program, Settings("annealing", iterations=3000))
    assert not alone.run(lambda: False)
    informed = Search(program, Settings("annealing", iterations=3000))
    informed.offer_bound(alone.status().objective)
    assert informed.run(lambda: False)
