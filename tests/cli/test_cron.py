"""One cron line: when it writes, what has changed and why, and the files of `--also`."""

import json

import pytest
from journals import CRANE
from support import FROZEN


def test_it_writes_for_news_and_near_a_deadline_and_at_no_other_time(farm_with):
    farm = farm_with(lead_time="1 month", discount_rate="10%")
    assert [farm.cron("01-04"), farm.cron("01-11")] == ["", ""]
    farm.find("01-12", "T1/a", "6 to 6.5 months")
    assert "a finding of a" in farm.cron("01-18")  # though it is not due
    assert [farm.cron("01-25"), farm.cron("02-22")] == ["", ""]
    assert "Book by 2027-05-01" in farm.cron("03-08")  # it has come within the two months
    assert [farm.cron("03-15"), farm.cron("04-23")] == ["", ""]
    assert "Book by 2027-05-01" in farm.cron("04-24")
    assert "Book now" in farm.cron("05-03")
    farm.book("05-04", "06-07", "T1/a")
    assert (farm.cron("05-10"), farm.changes) == ("", [("T1", "booked", "its booking")])

    farm.record("05-12", "failure", "T2/b")
    assert "Booked: T1's a for 2027-06-07." in farm.cron("05-17")
    farm.record("05-18", "replacement", "T2/b")
    assert farm.cron("05-24") == ""
    assert "Confirm by 2027-06-30" in farm.cron("06-14")
    assert farm.changes == [("T1", "unconfirmed", "it is not logged as done")]
    assert (farm.cron("06-21"), farm.changes) == ("", [])
    assert "Confirm by 2027-06-30" in farm.cron("06-28")
    farm.record("06-07", "replacement", "T1/a")
    assert (farm.cron("07-05"), farm.changes) == ("", [("T1", "done", "a logged replacement of a")])
    assert (farm.cron("07-12"), farm.changes) == ("", [])


def test_a_review_and_a_doubt_are_told_once(farm_with, write):
    farm = farm_with(life=100, replacements="log.csv")
    write("turbine,component,date\n", "log.csv")
    farm.cron("01-04")
    farm.record("01-05", "failure", "T1/a")
    assert "past the turbine's `life`" in farm.cron("01-11")
    assert farm.cron("01-18") == ""
    write("turbine,component,date\nT2,mast,2020-01-01\n", "log.csv")
    assert "unknown component 'mast'" in farm.cron("01-25")
    write("turbine,component,date\nT3,a,2021-01-01\nT2,mast,2020-01-01\n", "log.csv")
    assert farm.cron("02-01") == ""


def test_a_later_finding_is_news_even_with_an_earlier_date_than_the_last_run(farm_with):
    farm = farm_with()
    farm.find("01-04", "T1/a", "20 to 30 months")
    farm.cron("01-18")
    farm.find("01-15", "T1/a", "20 to 29 months")
    assert "a finding of a" in farm.cron("01-25")


def test_a_finding_behind_an_unconfirmed_repair_is_told_once(farm_with):
    farm = farm_with(discount_rate="10%")
    farm.record("04-05", "failure", "T3/a")
    farm.book("04-05", "05-05", "T3/a")
    assert "since T3's a has failed" in farm.cron("05-10")
    farm.find("05-12", "T3/a", "12 to 24 months")
    assert "a finding of a" in farm.cron("05-17")
    farm.record("05-05", "replacement", "T3/a")
    assert farm.cron("05-24") == ""


def test_a_cause_is_its_own_turbines_and_book_now_is_a_change(farm_with):
    farm = farm_with(campaign=CRANE, discount_rate="10%")
    farm.find("01-04", "T2/a", "7 to 10 months")
    farm.cron("01-04")
    farm.record("01-08", "failure", "T1/a")
    assert "book now for Mar 2027" in farm.cron("01-11")
    causes = {id: cause for id, _, cause in farm.changes}
    assert causes == {
        "campaign": "a failure of a on T1",
        "T1": "a failure of a",
        "T2": "it follows the farm's campaigns",
    }


def test_book_now_is_a_change_though_nothing_has_moved(farm_with):
    farm = farm_with(campaign=CRANE, discount_rate="10%")
    farm.find("01-01", "T1/a", "5.3 to 5.6 months")
    farm.cron("02-22")
    farm.cron("03-01")
    assert farm.changes == [("campaign", "book now", "its time to book has come")]


@pytest.mark.parametrize("first_run_after", ["07-12", "07-19"])
def test_a_campaign_is_done_once(farm_with, first_run_after):
    farm = farm_with(campaign=CRANE, booked=[{"date": "2027-07-12"}])
    farm.find("04-01", "T1/a")
    assert "Jul 2027 is booked" in farm.cron("07-05")
    farm.record("07-12", "replacement", "T1/a")
    farm.cron(first_run_after)
    assert [change[:2] for change in farm.changes] == [("campaign", "done"), ("T1", "done")]
    assert (farm.cron("07-26"), farm.changes) == ("", [])


def test_also_writes_the_whole_plan_whatever_is_printed(farm_with):
    farm = farm_with(discount_rate="10%")
    farm.find("01-04", "T1/a", "5 to 8 months")
    files = [farm.spec.with_name(name) for name in ("plan.ics", "plan.json")]
    also = [word for file in files for word in ("--also", file)]
    outcome = farm.cli("plan", farm.spec, "--as-of", "2027-01-04", "--due-within", "1 week", *also)
    assert (outcome.code, outcome.out) == (0, "")
    assert json.loads(files[1].read_text()) == farm.plan("01-04")
    assert "T1: replace a" in files[0].read_text()


@pytest.mark.parametrize(
    ("name", "mend"),
    [("a.pdf", "unknown ending"), ("last.json", "its own name"), ("no/a.csv", "folder")],
)
def test_a_bad_file_of_also_keeps_the_last_plan(farm_with, name, mend):
    farm = farm_with()
    outcome = farm.cli("plan", farm.spec, "--also", farm.last, "--also", farm.spec.parent / name)
    assert (outcome.code, mend in outcome.err, farm.last.exists()) == (2, True, False)


@pytest.mark.usefixtures("rough_estimates")
def test_what_a_cut_plan_of_release_1_0_lacks_is_not_new(cli, write):
    stored = json.loads((FROZEN / "plan-1.0.json").read_text())
    cut = write(json.dumps(stored | {"turbines": stored["turbines"][:1]}), "cut.json")
    answer = cli("plan", FROZEN / "spec.yaml", "--previous", cut, "--format", "json").json
    assert "new" not in {change["change"] for change in answer["changes"]}
    assert any("lacks 1 of the turbines" in warning for warning in answer["warnings"])
