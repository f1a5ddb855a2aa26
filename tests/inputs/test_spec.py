import json
from datetime import date

import jsonschema
import pytest
import yaml
from support import FARM, ROOT, data, keys, load, part

from wmplan import InputError, load_spec

pytestmark = pytest.mark.usefixtures("rough_estimates")

SHORT = """\
life: 20 years
mobilization: 5
components:
  gearbox:
    lifetime: {weibull: {scale: 80 months, shape: 3}}
    preventive_cost: 46.75
    corrective_cost: 202
"""


def faults(path, **options):
    with pytest.raises(InputError) as caught:
        load_spec(path, **options)
    return caught.value.faults


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("shape", "shpae", ["line 5", "did you mean 'shape'"]),
        ("shape: 3", "shape: 3, scale: 9", ["line 5", "duplicate key 'scale'"]),
        ("46.75", "46,75", ["line 6", "'46,75'", "decimal"]),
        ("shape: 3", "shape: 2,5", ["line 5", "decimal comma"]),
        ("202", "-1", ["line 7", "'-1'", "zero or more"]),
        ("202", ".nan", ["line 7", "expected a number"]),
        ("20 years", "20 yeers", ["line 1", "unit"]),
        ("mobilization: 5", "mobilization: [1, 2]", ["line 2", "12 values"]),
        ("mobilization: 5", "mobilization: 5\ndiscount_rate: 7", ["line 3", "7%"]),
        ("mobilization: 5", "mobilization: 5\nas_of: 2027-02-30", ["line 3", "2027-02-30"]),
        ("mobilization: 5", "mobilization: 5\nversion: 2", ["line 3", "upgrade"]),
        ("mobilization: 5", "mobilization: [5", ["line", "not valid YAML"]),
        ("mobilization: 5\n", "", ["mobilization", "missing"]),
        ("components:", 'components:\n  pump: "x"', ["line 4", "pump", "'x'"]),
        ("life:", "turbines: [{id: A, failed: [gerbox]}]\nlife:", ["did you mean 'gearbox'"]),
    ],
)
def test_a_fault_names_its_place_and_mend(write, old, new, expected):
    (fault,) = faults(write(SHORT.replace(old, new)))
    for text in ["spec.yaml", *expected]:
        assert text in fault


def test_faults_come_all_at_once(write):
    assert len(faults(write(SHORT.replace("202", "x").replace("5\n", "y\n") + "nmae: z"))) == 4


def test_yaml_does_not_guess(write):
    spec = load_spec(write(SHORT.replace("202", "1e5") + "turbines: [{id: 007}, {id: NO}]"))
    assert [turbine.id for turbine in spec.turbines] == ["007", "NO"]
    assert spec.problem().corrective[0, 1] == 100_000


def test_anchors_and_merges_work_and_settings_touch_one_copy(write):
    text = SHORT.replace("gearbox:", "gearbox: &g") + "  twin: {<<: *g, corrective_cost: 9}"
    problem = load_spec(
        write(text), settings=["components.twin.lifetime.weibull.shape=2"]
    ).problem()
    assert [life.shape for life in problem.lifetimes] == [3, 2]
    assert problem.corrective[:, 1].tolist() == [202, 9]


def test_a_bad_setting_is_named_as_one(write):
    (fault,) = faults(write(SHORT), settings=["components.gearbox.agee=4"])
    assert "--set components.gearbox.agee" in fault
    assert "did you mean 'age'" in fault


def test_units_keep_the_problem_when_the_period_changes():
    component = part("80 months", value_loss="0.4 per month", age="1 year")
    spec = load(keys(component, life="20 years", period="week"))
    assert (spec.life, spec.turbines[0].ages) == (1044, (52,))
    assert spec.design.components[0].value_loss == pytest.approx(0.4 * 7 * 12 / 365.25)


def test_specs_grow_older():
    content = keys(part(age=30), part(installed="2026-01-01"), part())
    later = load(content, as_of="2027-07-15").turbines[0]
    assert (later.ages, later.remaining) == ((36, 18, 6), 234)


def test_a_spec_without_as_of_is_warned_of(write):
    assert "as_of" in load_spec(write(SHORT)).warnings[0]
    assert not load_spec(write(SHORT + "commissioned: 2020-01-01")).warnings


def test_the_latest_replacement_sets_one_parts_age_only(write):
    write("turbine,component,date\nt1,A,2025-01-01\nT1,a,2026-01-01\nT1,a,2027-06-01\n", "log.csv")
    fleet = [{"id": "T1", "commissioned": "2020-01-01", "failed": ["a"]}]
    path = write(keys(part(), part(), turbines=fleet, replacements="log.csv"))
    spec = load_spec(path)
    assert (spec.turbines[0].ages, spec.turbines[0].failed) == ((12, 84), (True, False))
    assert "row 4" in spec.warnings[0]
    later = load_spec(path, as_of="2027-08-01").turbines[0]
    assert (later.ages, later.failed) == ((2, 91), (False, False))


def test_unknown_names_in_a_log_get_their_row_and_the_nearest_name(write):
    write("turbine,component,date\nT011,gearbox,2025-01-01\nT01,gearbx,2026-01-01\n", "log.csv")
    found = load_spec(write(keys(turbines=[{"id": "T01"}], replacements="log.csv"))).warnings
    assert "row 2" in found[0]
    assert "did you mean 'T01'" in found[0]
    assert "row 3" in found[1]
    assert "did you mean 'gearbox'" in found[1]


@pytest.mark.parametrize(
    ("file", "first", "count", "commissioned"),
    [
        ("la-haute-borne-static-information.csv", "R80736", 4, date(2009, 1, 15)),
        ("Kelmarsh_WT_Static.xlsx", "Kelmarsh 1", 6, date(2016, 4, 15)),
    ],
)
def test_real_registers_are_planned_as_they_are(cli, write, file, first, count, commissioned):
    path = write(keys(turbines=str(data(f"registers/{file}")), life="25 years"))
    turbine = load_spec(path).turbines[0]
    assert (turbine.id, turbine.commissioned) == (first, commissioned)
    planned = cli("plan", path, "--format", "json").json["turbines"]
    assert [each["components"] for each in planned] == [["gearbox"]] * count


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted((ROOT / "configs").rglob("*.yaml")), ids=lambda p: p.stem)
def test_shipped_specs_load_and_fit_the_schema(cli, path):
    assert load_spec(path).turbines
    jsonschema.validate(
        json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str)), cli("schema").json
    )


def test_the_schema_refuses_unknown_keys(cli):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(keys(lfie=3), cli("schema").json)


def test_check_shows_lives_ages_seasons_and_columns(cli):
    out = cli("check", FARM).out
    for text in ("118 months", "Costs by season", "2014-05-12", "date = date"):
        assert text in out
