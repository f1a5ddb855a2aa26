"""Which reading options go to a log, and which to its register."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from wmplan.api.fit_options import Reader, Values, Where, table_options
from wmplan.inputs.records.log import LOG
from wmplan.inputs.records.register import REGISTER
from wmplan.inputs.tables import TableOptions

_OF_THE_REGISTER = {column.name for column in REGISTER} - {"status"}
_OF_BOTH = _OF_THE_REGISTER & {column.name for column in LOG}
_FOR_BOTH = ("date_order", "decimal")  # unless the register has its own


@dataclass(frozen=True)
class FileOptions:
    """What the user says about a command's files."""

    shared: TableOptions
    register_keys: Mapping[str, Any]  # such as its `sheet`

    @classmethod
    def of(
        cls,
        columns: Mapping[str, str | int] | None,
        where: Where | None,
        values: Values | None,
        units: Mapping[str, str] | None,
        **reader: Reader,
    ) -> "FileOptions":
        """Return them from a function's keywords, where `register_sheet` is the register's."""
        keys = [key for key in reader if key.startswith("register_")]
        own = {key.removeprefix("register_"): reader.pop(key) for key in keys}
        stated = {key: value for key, value in own.items() if value is not None}
        return cls(table_options(columns, where, values, units, **reader), stated)

    def of_a_lone_register(self) -> TableOptions:
        """Return those of a register that has no log beside it."""
        return replace(self._of("register", takes_the_rest=True), **self.register_keys)

    def of_log_and_register(self) -> tuple[TableOptions, TableOptions]:
        """Return the log's, and the register's. A name that only a register has goes to it."""
        log = replace(self._of("log", takes_the_rest=True), role="log", role_only_before=_OF_BOTH)
        register = self._of("register", takes_the_rest=False)
        keys = {key: getattr(self.shared, key) for key in _FOR_BOTH} | dict(self.register_keys)
        named = TableOptions(role="register", **keys)
        return log, replace(
            named,
            columns=register.columns,
            values=register.values,
            units=register.units,
            where=register.where,
            ignore=register.ignore,
        )

    def _of(self, role: str, *, takes_the_rest: bool) -> TableOptions:
        def own(given: Mapping[str, Any], *, are_our_names: bool) -> dict[str, Any]:
            kept = {}
            for written, value in given.items():
                owner, dot, name = written.partition(".")
                if not (dot and owner in ("register", "log")):
                    name = written
                    owner = "register" if are_our_names and name in _OF_THE_REGISTER else ""
                if owner == role or (not owner and takes_the_rest):
                    kept[name] = value
            return kept

        shared = self.shared
        return replace(
            shared,
            columns=own(shared.columns, are_our_names=True),
            values=own(shared.values, are_our_names=True),
            units=own(shared.units, are_our_names=True),
            where=own(shared.where, are_our_names=False),
            ignore=list(own(dict.fromkeys(shared.ignore), are_our_names=False)),
        )
