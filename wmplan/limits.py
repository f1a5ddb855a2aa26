"""Stated limits. Each is checked before the work that it bounds is allocated."""

from dataclasses import dataclass

from wmplan.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str

    def check(self, count: float, subject: str, mend: str) -> None:
        if count > self.most:
            size = f"{count:,.0f}" if count < 1e15 else "too many"
            most = f"{self.most:,} MB" if self.unit.startswith("MB") else f"{self.most:,}"
            raise InputError(f"{subject}: {size} {self.unit}, past the limit of {most}; {mend}")


SPEC_BYTES = Limit(5_000_000, "bytes of spec")
SPEC_DEPTH = Limit(20, "levels of nesting")
SPEC_VALUES = Limit(500_000, "values once aliases are expanded")
FILE_BYTES = Limit(300_000_000, "bytes in a table or unpacked workbook")
SHEET_CELLS = Limit(20_000_000, "cells in a sheet")
ROWS = Limit(5_000_000, "rows")
READ_CELLS = Limit(15_000_000, "cells in the columns that are read")
REPLACEMENTS = Limit(2_000_000, "replacements")
COMPONENTS = Limit(200, "components")
TURBINES = Limit(200_000, "turbines")
TYPES = Limit(1_000, "types")
FARMS = Limit(20_000, "farms")
FLEET_PARTS = Limit(4_000_000, "turbines × components")
DESIGN_PARTS = Limit(200_000, "components over all types and farms with terms of their own")
DESIGN_TABLES = Limit(700, "MB")
FLEET_TABLES = Limit(1_600, "MB")
KEPT_OF_RUNS = Limit(1_000, "MB of results")
CAMPAIGN_TURBINES = Limit(2_000, "turbines that share a vessel")
CAMPAIGN_PARTS = Limit(50_000, "turbines × components")
CAMPAIGN_CELLS = Limit(3_000_000, "turbines × periods")
CREW_FARMS = Limit(100, "farms that share a crew")
HORIZON = Limit(2_000, "periods")
PERIODS = Limit(50_000, "periods")
TABLE_CELLS = Limit(100_000_000, "cells in a planner's cost table")
FARM_CELLS = Limit(20_000_000, "turbines × components × periods")
FARM_COMPONENTS = Limit(12, "components")
FARM_VARIABLES = Limit(150_000, "variables for OR-Tools")
COST_RATIO = Limit(1_000_000, "times the usual one for OR-Tools")
FARM_RUNS = Limit(10_000, "runs")
SWEEP_POINTS = Limit(10_000, "points")
SWEEP_TURBINES = Limit(500_000, "points × turbines")
SWEEP_RESULTS = Limit(300, "MB of JSON")
VISITS = Limit(2_000_000, "visits")
STATES = Limit(30_000_000, "states")
MILP_VARIABLES = Limit(600_000, "variables for OR-Tools")
RUNS = Limit(10_000_000, "runs")
JOBS = Limit(256, "worker processes")
YEARS = range(1800, 2400)
