import pytest
from support import CREW, TURBINE

from wmplan.inputs.spec.varied import grid_points

pytestmark = pytest.mark.usefixtures("rough_estimates")


def test_each_point_is_the_commands_own_result(cli):
    varied = ("--vary", "mobilization=1,10", "--vary", "components.gearbox.age=0..20:20")
    options = ("--method", "renewal", "--format", "json")
    result = cli("sweep", "nextpm", TURBINE, *varied, *options, "--jobs", 2).json
    alone = cli(
        "nextpm",
        TURBINE,
        "--set",
        "mobilization=10",
        "--set",
        "components.gearbox.age=20",
        *options,
    ).json
    assert [row["mobilization"] for row in result["rows"]] == [1, 1, 10, 10]
    assert result["points"][3]["result"]["turbines"] == alone["turbines"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["plan", TURBINE, "--failed", "rotor"],
        ["pmspic", TURBINE, "--set", "life=60"],
        ["simulate", TURBINE, "--runs", 20, "--policy", "lifecycle"],
        ["periodic", TURBINE, "--policy", "block", "--years", 2],
        ["farm", "plan", CREW, "--policy", "reactive"],
        ["farm simulate", CREW, "--policy", "reactive", "--length", 8],
    ],
)
def test_every_planning_command_gives_one_table(cli, arguments):
    result = cli("sweep", *arguments, "--vary", "mobilization=1,5", "--format", "csv")
    assert [line.split(",")[0] for line in result.out.splitlines()] == [
        "mobilization",
        "1.0",
        "5.0",
    ]
    assert cli("sweep", *arguments, "--vary", "mobilization=1").code == 0


def test_ranges_and_values_with_commas():
    values = [point["k"] for point in grid_points(["k=0.1..0.3:0.1, 9..10 months,{a: 1, b: 2}"])]
    assert values == ["0.1", "0.2", "0.3", "9 months", "10 months", "{a: 1, b: 2}"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["plan", TURBINE], "--vary"),
        (["check", TURBINE, "--vary", "life=1"], "choose from"),
        (["plan", TURBINE, "--vary", "mobilisation=1,2"], "did you mean 'mobilization'"),
        (["plan", TURBINE, "--vary", "life=1..99999999"], "limit"),
        (["plan", TURBINE, "--vary", "life=9", "--nonsense"], "--nonsense"),
    ],
)
def test_refusals(cli, arguments, said):
    result = cli("sweep", *arguments)
    assert result.code == 2
    assert said in result.err
