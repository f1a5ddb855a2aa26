"""An action: something that a person must do. `to_do.py` says which a plan has."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from wmplan.domain.history.loose_ends import LooseEnd
from wmplan.domain.labels import Label
from wmplan.domain.plan.campaigns import CampaignPlan, VesselToCancel

Day = datetime.date  # one field is called `date`


class ActionKind(Label):
    """What is to be done."""

    BOOK = "book"  # a vessel with its list, or a visit that needs none
    ORDER = "order"  # parts, for a vessel or a visit that is booked
    CONFIRM = "confirm"
    CANCEL = "cancel"
    REVIEW = "review"  # what the planner cannot settle


class ActionReason(Label):
    """What calls for an action."""

    # To book or to order.
    FAILURE = "failure"
    FINDING = "finding"
    SIGNAL = "signal"
    AGE = "age"
    GROUPED = "grouped"
    AHEAD_OF_FAILURES = "ahead of failures"
    # To confirm.
    NOT_LOGGED = "not logged"
    # To cancel.
    REPLACED_SOONER = "replaced sooner"
    CLEARED = "cleared"
    OUT_OF_SERVICE = "out of service"
    NO_LONGER_PAYS = "no longer pays"
    # To review.
    NOT_WORTH_REPAIRING = "not worth repairing"
    FAILED_OUT_OF_SERVICE = "failed out of service"
    WAITS_FOR_A_CAMPAIGN = "waits for a campaign"
    WAITS_FOR_ITS_BOOKING = "waits for its booking"
    SOONER_VESSEL = "sooner vessel"
    WILL_FAIL_FIRST = "will fail first"
    FINDING_WITHOUT_A_VISIT = "finding without a visit"
    FINDING_OUTLIVED = "finding outlived"
    NEVER_CONFIRMED = "never confirmed"
    DOUBT = "doubt"


@dataclass(frozen=True, kw_only=True)
class Action:
    """One thing to do, by a day."""

    action: ActionKind
    reason: ActionReason
    by: Day | None = None  # None for a review
    date: Day | None = None  # of the work
    end_date: Day | None = None  # of that work's period
    farm: str | None = None  # or the region, for its vessel
    turbines: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)  # their parts
    cash: float | None = None  # that doing it commits
    is_of_a_vessel: bool = False
    campaign: CampaignPlan | None = field(default=None, repr=False, hash=False)
    # What its reason is about.
    culprits: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    earlier_booking: LooseEnd | None = None  # of the same work
    parts_come: Day | None = None  # if that is after the day of planned work
    rivals: tuple[str, ...] = ()  # other turbines that could have its place on a vessel
    # By part, the day of a log's row that is taken as the order for its failure.
    logged_orders: Mapping[str, Day] = field(default_factory=dict, hash=False)
    to_cancel: VesselToCancel | None = None
    booked_anew_for: Day | None = None  # that vessel, in the same period
    is_unrecorded: bool = False  # its failure or finding was given for this run alone
    pays_back_by: Day | None = None  # of a repair that is not planned
    # A plan's result has these two.
    why: str = ""
    record: tuple[str, ...] | None = None  # the words after `wmplan record SPEC`

    @property
    def has_a_deadline(self) -> bool:
        """Whether something is lost once its day has passed."""
        return self.action in (ActionKind.BOOK, ActionKind.ORDER, ActionKind.CONFIRM)

    @property
    def is_routine(self) -> bool:
        """Whether it orders work for wear alone."""
        return self.reason in (ActionReason.AGE, ActionReason.GROUPED)

    def is_due_before(self, day: Day) -> bool:
        """Tell whether it belongs in a list that ends before this day."""
        return is_due(self.action, self.reason, self.by, day)


def is_due(kind: ActionKind, reason: ActionReason, by: Day | None, before: Day) -> bool:
    """Tell it of any action. Only work to book or order can wait its turn, and never a repair."""
    can_wait = kind in (ActionKind.BOOK, ActionKind.ORDER) and reason is not ActionReason.FAILURE
    return not can_wait or (by is not None and by < before)
