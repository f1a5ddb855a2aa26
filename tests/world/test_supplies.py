"""What a group shares, as the engine sees it."""

import numpy as np
from pytest import approx
from support import keys, lifecycle, load, part

from wmplan.domain.campaign import Vessel
from wmplan.domain.cohort import Cohort
from wmplan.world.engine import Jobs, World
from wmplan.world.lives import SimulatedLives
from wmplan.world.own_visits import OwnVisits
from wmplan.world.steps import Bill, total_costs
from wmplan.world.vessel import BookedVessel


def lives_without_failures(content, runs):
    spec = load(content)
    return SimulatedLives(spec.problem(), Cohort.of(spec.in_service), range(runs), seed=None)


class LateSpare:
    """A shelf that is empty until one period, in which a spare arrives for 7."""

    def __init__(self, arrives, periods):
        self.arrives = arrives
        self.periods = periods

    def ration(self, now, jobs):
        return [Jobs(wanted.lives, wanted.parts & (now >= self.arrives)) for wanted in jobs]

    def bill(self):
        is_paid = np.arange(self.periods + 1)[None] == self.arrives
        return Bill(is_paid, np.full(self.periods + 1, 7.0), 1.0, ("T",))


def test_a_supply_makes_a_repair_wait():
    content = keys(
        part(500, 1, 40, 100), life=60, revenue=25, turbines=[{"id": "T", "failed": ["a"]}]
    )
    lives = lives_without_failures(content, runs=1)
    world = World([lives], OwnVisits(lives, lifecycle(content)), [LateSpare(4, 60)])
    assert total_costs(world.unfold(), 1) == approx([4 * 25 + 100 + 5 + 7])


def test_a_vessel_serves_the_highest_priorities_of_each_run_in_which_it_is_booked():
    first = lives_without_failures(keys(turbines=[{"id": "A"}, {"id": "B"}]), runs=3)
    second = lives_without_failures(keys(turbines=[{"id": "C"}]), runs=3)
    two_periods = np.ones(2, dtype=bool)
    terms = Vessel(
        np.ones(2),
        two_periods,
        np.full(2, 2),
        ~two_periods,
        notice=0,
        first_period=1,
        starts_at=np.zeros(2),
    )
    vessel = BookedVessel(terms, [first, second])
    vessel.is_booked[:2, 1] = True

    def jobs(priorities):
        count = len(priorities)
        return Jobs(np.arange(count), np.ones((count, 1), dtype=bool), np.array(priorities))

    # By run, A, B and C have the priorities (1, 3, 2), (5, 5, 5) and (9, 9, 9).
    served = vessel.ration(1, [jobs([1, 3, 5, 5, 9, 9]), jobs([2, 5, 9])])
    assert [of_cohort.lives.tolist() for of_cohort in served] == [[1, 2, 3], [0]]
