"""All that a spec's records say has happened, gathered into each turbine's history."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from wmplan.domain.campaign import Campaign
from wmplan.domain.history.events import Event, History
from wmplan.domain.turbine import Asset
from wmplan.inputs.spec.bookings import BookingRows, read_bookings
from wmplan.inputs.spec.context import Context
from wmplan.inputs.spec.design import Designs
from wmplan.inputs.spec.findings import read_findings
from wmplan.inputs.spec.journal import Journal
from wmplan.inputs.spec.learning import Lifetimes, learn_lifetimes
from wmplan.inputs.spec.register import TurbineEntry, read_entries
from wmplan.inputs.spec.replacements import Log
from wmplan.inputs.spec.signals import read_signals
from wmplan.inputs.spec.statements import stated_events, warn_of_undated_statements
from wmplan.inputs.spec.targets import Targets
from wmplan.inputs.spec.types import Types

Campaigns = dict[str | None, Campaign]  # by farm


class Records:
    """Runs each reader, and keeps the events that it emits.

    The readers run in two rounds. Designs are learned from the register, the log and the journal,
    and the other readers need the designs.
    """

    def __init__(self, context: Context, types: Types) -> None:
        """Read the register, the log and the journal."""
        self._context = context
        self._types = types
        self._entries: list[TurbineEntry] = []
        self._log = Log(context, types)
        self.bookings = BookingRows()
        self.journal = Journal(context)
        events: list[list[Event]] = []  # by turbine
        with context.gathering_faults():
            self._entries = read_entries(context, types)
            events = stated_events(context, self._entries, types)
            self._log.read(self._entries, events)
            self.journal.read(self._entries, events)
        self._histories = [History(tuple(of_turbine)) for of_turbine in events]
        self._log.doubt_claims(self._histories)

    def learned_lifetimes(self) -> Lifetimes:
        """Learn the lifetimes that the spec asks for."""
        keys = [entry.keys for entry in self._entries]
        histories = zip(keys, self._histories, strict=True)
        return learn_lifetimes(
            self._context, histories, self._types, self._log.rows, self.journal.first_day
        )

    def assets(self, designs: Designs) -> list[Asset]:
        """Return each turbine with its design, and with its history so far."""
        warn_of_undated_statements(self._context, self._entries)
        assets = [
            Asset(
                id=entry.id,
                farm=entry.farm,
                model=" ".join(entry.models) or None,
                design=designs.of(entry.keys.name, entry.farm),
                history=history,
            )
            for entry, history in zip(self._entries, self._histories, strict=True)
        ]
        for asset in {(id(asset.design), asset.farm): asset for asset in assets}.values():
            designs.refuse_unpriced_downtime(asset.design, asset.farm)
        return assets

    def with_condition_and_bookings(
        self, assets: list[Asset], campaigns: Campaigns, regions: Mapping[str | None, str]
    ) -> tuple[list[Asset], Campaigns]:
        """Read the signals, findings and bookings into the turbines' and the vessels' histories."""
        if not assets:
            return assets, campaigns
        context = self._context
        targets = Targets(assets)
        events: list[list[Event]] = [[] for _ in assets]
        if context.spec.signals:
            with context.gathering_faults():
                read_signals(context, context.spec.signals, assets, events)
        with context.gathering_faults():
            read_findings(context, targets, events)
        vessel_of = {farm: regions.get(farm, farm) for farm in campaigns}
        with context.gathering_faults():
            self.bookings = read_bookings(context, targets, vessel_of, events)
        assets = [
            replace(asset, history=asset.history.adding(more)) if more else asset
            for asset, more in zip(assets, events, strict=True)
        ]
        campaigns = dict(campaigns)
        of_vessels: list[tuple[str | None, Sequence[Event]]] = [*self.bookings.vessels.items()]
        for farm, of_vessel in of_vessels + list(self.journal.of_vessels(vessel_of)):
            history = campaigns[farm].history.adding(of_vessel)
            campaigns[farm] = replace(campaigns[farm], history=history)
        return assets, campaigns
