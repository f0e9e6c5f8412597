"""The bandit divides work as its docstring says, by either way of choosing."""

from collections import Counter

import pytest

from fzncc.runtime.support.bandit import Bandit
from fzncc.runtime.support.native import Random


@pytest.fixture(params=["draw", "next_due"])
def play(request):
    """Plays a bandit whose arms have fixed costs and rewards, and returns each arm's part of the work."""
    random = Random(1)

    def play(bandit, costs, rewards, plays=20_000):
        work = Counter()
        for _ in range(plays):
            arm = bandit.draw(random) if request.param == "draw" else bandit.next_due()
            bandit.record(arm, costs[arm], rewards[arm])
            work[arm] += costs[arm]
        return [work[arm] / work.total() for arm in range(bandit.arm_count)]

    return play


def about(*weights):
    return pytest.approx([weight / sum(weights) for weight in weights], abs=0.02)


def test_without_rewards_work_follows_the_base_weights_whatever_a_play_costs(play):
    assert play(Bandit([1, 3]), costs=[10, 1], rewards=[0, 0]) == about(1, 3)


@pytest.mark.parametrize(("exponent", "second_merit"), [(1, 0.5), (2, 0.25)])
def test_work_follows_the_reward_for_each_unit_of_work(play, exponent, second_merit):
    bandit = Bandit([0.1] * 3, discount=0.9, review_period=50, exponent=exponent)
    assert play(bandit, costs=[1, 4, 1], rewards=[1, 2, 0]) == about(1.1, 0.1 + second_merit, 0.1)


def test_old_rewards_are_forgotten(play):
    bandit = Bandit([0.1, 0.1], discount=0.9, review_period=10)
    play(bandit, costs=[1, 1], rewards=[1, 0])
    assert play(bandit, costs=[1, 1], rewards=[0, 1]) == about(0.1, 1.1)


def test_a_closed_arm_is_never_played_and_does_not_catch_up_when_opened(play):
    bandit = Bandit([0, 1, 0])
    assert play(bandit, costs=[1, 1, 1], rewards=[0, 0, 0]) == [0, 1, 0]
    bandit.set_base_weight(2, 1)
    assert play(bandit, costs=[1, 1, 1], rewards=[0, 0, 0]) == about(0, 1, 1)


def test_arms_are_first_due_in_their_order_and_none_when_all_are_closed():
    bandit = Bandit([1, 5, 2])
    for arm in range(3):
        assert bandit.next_due() == arm
        bandit.record(arm, 1, 0)
    for arm in range(3):
        bandit.set_base_weight(arm, 0)
    assert bandit.next_due() == -1


def test_the_weights_follow_the_formula_and_count_a_late_reward():
    bandit = Bandit([0.1, 0.2], review_period=3, prior_work=100, notable_rate=0.5)
    bandit.record(0, 100, 100)
    bandit.record(1, 100, 0)
    bandit.reward(1, 75)
    assert bandit.weights() == [0.1, 0.2]
    bandit.record(1, 100, 0)
    assert bandit.weights() == pytest.approx([0.1 + 0.5, 0.2 + 0.25], abs=1e-4)


def test_the_past_of_a_closed_arm_sets_no_standard():
    bandit = Bandit([0.1, 0.1])
    bandit.record(0, 1, 100)
    bandit.record(1, 1, 1)
    bandit.set_base_weight(0, 0)
    assert bandit.weights() == pytest.approx([0, 1.1])


def test_bad_settings_are_refused():
    with pytest.raises(ValueError, match="must not be negative"):
        Bandit([1, -1])
    with pytest.raises(ValueError, match="discount"):
        Bandit([1], discount=0)
