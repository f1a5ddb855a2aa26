"""A log's row renews a part only if nothing speaks against that, and no guess is silent."""

from dataclasses import astuple

import pytest
from reading import FINDING, ORIGINAL, RENEWED, Reading, keys_in

from wmplan import InputError, fit_life, load_spec

HEADER = "turbine,component,date,kind,status,description\n"
EARLIER = "T01,generator,2024-01-01,failure,closed,\n"


def log(kind="failure", status="closed", description=""):
    return f'{HEADER}{EARLIER}T02,gearbox,2026-01-01,{kind},{status},"{description}"\n'


@pytest.mark.parametrize(
    "row",
    [
        *({"status": each} for each in ("Erledigt", "Clôturé", "TECO CNF PRT", "COMP", "Udført")),
        *({"kind": each} for each in ("", "CM", "Avería", "Förebyggande", "Gearbox exchange")),
        *(
            {"kind": kind, "description": text}
            for kind in ("Corrective", "PM", "PM01")
            for text in (
                "Gearbox replaced",
                "Replace gearbox T02",
                "Gearbox found damaged and replaced",
                "Gearbox replacement - CMS alarm",
                "Gearbox exchange (Winergy)",
                "Replace gearbox and oil cooler",
                "HSS bearing damage; complete gearbox exchanged, tested OK",
                "Gearbox and transformer replaced after a lightning strike",
                "New gearbox installed, January 2026",
                "Replaced under warranty",
                "Getriebetausch nach Lagerschaden",
                "Remplacement du multiplicateur",
                "Sustitución de la multiplicadora",
                "Udskiftning af gearkasse",
                "Tandwielkast vervangen",
                "Byte av växellåda",
                "Substituição da caixa multiplicadora",
            )
        ),
        {"description": "Tooth breakage, high vibration"},
        {"description": "Refurbished unit fitted"},
        {"description": "Delayed 2 days by high wind"},
        {"description": "V90 gearbox replaced (2000 kW) WO4471 S/N ZF88123"},
        {"description": "Gearbox failure due to bearing damage"},
        {"kind": "", "description": "See report 4471"},
    ],
    ids=str,
)
def test_a_plain_replacement_renews_its_part_with_no_doubt(write, row):
    read = Reading(write, replacements=log(**row), findings=FINDING)
    assert (read.gearbox, read.doubts, read.spec.turbines[1].findings) == (RENEWED, [], {})


@pytest.mark.parametrize(
    "row",
    [
        *({"status": each} for each in ("Cancelled", "Storniert", "CAN", "TECO NCMP")),
        *({"kind": "Preventive", "status": each} for each in ("Not executed", "WAPPR", "REL NMAT")),
        {"kind": "Corrective", "status": "Cancelled", "description": "Replace gearbox"},
        {"kind": "Inspection", "status": "", "description": "No findings"},
        {"kind": "Ölwechsel"},
        {"kind": "PM", "description": "Oil change"},
        {"kind": "Wartung", "description": "Ölwechsel Getriebe"},
        {"kind": "Preventivo", "description": "Cambio de aceite"},
        {"kind": "PM", "description": "Annual gearbox inspection"},
    ],
    ids=str,
)
def test_plainly_other_work_is_skipped_with_no_doubt(write, row):
    read = Reading(write, replacements=log(**row))
    assert (read.gearbox, read.doubts) == (ORIGINAL, [])


OPPOSED = [
    *(
        ("status", word, {"kind": "preventive"})
        for word in ("", "50% complete", "Closed - not required", "Approved", "Done?", "TECO XYZ")
    ),
    *(
        ("description", text, {"kind": kind})
        for kind in ("Corrective", "Failure")
        for text in (
            "Replace gearbox breather",
            "Replace gearbox dipstick",
            "Replace gearbox PT100",
            "Replace gearbox - oil cooler",
            "Replace gearbox planetary stage",
            "Replaced gearbox and generator oil",
            "Replace gearbox and cooler hoses",
            "Replace gearbox alarm",
            "Replacement gearbox found",
            "Replace gearbox - sensor warning",
            "Replace nacelle crane",
            "Dipstick broken, replaced",
            "Converter replaced",
            "Gearbox replaced: no",
            "Gearbox replacement, scaffolding only",
            "New gearbox ordered",
            "Gearbox replacement planned",
            "Inspection after gearbox replacement",
            "Gearbox not replaced",
            "Gearbox pump damaged",
            "Gearbox repaired up-tower",
            "Getriebeölwechsel",
            "Cambio de aceite de la multiplicadora",
        )
    ),
    ("description", "Gearbox replaced", {"kind": "Inspection"}),
    ("description", "Gearbox seized", {"kind": "Service"}),
    ("status", "Cancelled", {"description": "Gearbox replaced"}),
    ("status", "Cancelled", {"description": "Damage found and gearbox replaced"}),
    ("description", "Gearbox replaced yesterday", {"kind": "Repair"}),
    ("kind", "Inspection - replacement advised", {}),
]
UNCLEAR = [
    ("kind", "Z7", {}),
    ("kind", "Lubrication failure", {}),
    ("kind", "Scheduled Maintenance", {}),
    ("description", "Gearbox noise", {"kind": "Corrective"}),
    ("description", "Gearbox failed", {"kind": "Corrective"}),
    ("description", "Gearbox dipstick broken", {}),
    ("description", "Gearbox replacement Q3 2027", {}),
    ("description", "Gearbox replaced on T01", {}),
    ("description", "Replace gearbox - dipstick", {}),
    ("description", "REPLACE GEARBOX - DIPSTICK", {}),
    ("description", "Gearbox replacement - Abandoned", {}),
    ("description", "High temperature alarm", {"kind": "Fault"}),
    ("description", "New gearbox, delivered to site", {}),
]
MEANINGS = {"status": "done", "kind": "failure", "description": "replacement"}


@pytest.mark.parametrize(("column", "cell", "others"), OPPOSED + UNCLEAR, ids=str)
def test_a_doubtful_row_is_quoted_closes_no_finding_and_can_be_settled(write, column, cell, others):
    text = log(**others, **{column: cell})
    is_kept = (column, cell, others) in UNCLEAR
    assert Reading(write, replacements=text).gearbox == (RENEWED if is_kept else ORIGINAL)

    read = Reading(write, replacements=text, findings=FINDING)
    (doubt,) = read.doubts
    assert (read.gearbox, list(read.spec.turbines[1].findings)) == (ORIGINAL, [0])
    assert f"row 3: {repr(cell) if cell else 'blank'}" in doubt
    assert keys_in(doubt)[0] == {"values": {column: {cell: "..."}}}

    for meaning, age in ((MEANINGS[column], RENEWED), ("skip", ORIGINAL)):
        how = {"replacements": {"values": {column: {cell: meaning}}}}
        settled = Reading(write, replacements=text, findings=FINDING, how=how)
        assert (settled.gearbox, settled.doubts) == (age, [])


FAILURE = {"date": "2025-12-01", "event": "failure", "turbine": "T02", "component": "gearbox"}


@pytest.mark.parametrize(
    "row",
    [
        ("Failure", "Open", ""),
        ("Corrective", "In progress", "Replace failed gearbox"),
        ("Corrective", "WMATL", "Gearbox seized, awaiting crane"),
    ],
    ids=str,
)
def test_an_open_order_for_a_failure_is_a_doubt_until_that_is_recorded(write, row):
    (doubt,) = Reading(write, replacements=log(*row)).doubts
    assert "T02's gearbox was taken as running" in doubt
    recorded = Reading(write, replacements=log(*row), more={"journal": [FAILURE]})
    assert (recorded.spec.turbines[1].failed[0], recorded.doubts) == (True, [])
    repaired = log(*row) + "T02,gearbox,2026-02-01,failure,closed,\n"
    assert Reading(write, replacements=repaired).doubts == []


def test_a_second_part_in_a_description_is_a_doubt_until_it_has_a_row(write):
    text = log(description="Gearbox and generator replaced")
    (doubt,) = Reading(write, replacements=text).doubts
    assert "T02's generator was not renewed" in doubt
    assert Reading(write, replacements=f"{text}T02,generator,2026-01-02,,closed,\n").doubts == []


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Subcomponent", "Oil pump"),
        ("Remedy", "REPAIR"),
        ("Actual finish", ""),
        ("Deletion flag", "X"),
        ("Qty", "-1"),
        ("Cancellation date", "2026-03-01"),
    ],
)
def test_a_confirming_description_does_not_silence_another_column(write, header, cell):
    first = "2024-01-01" if header == "Actual finish" else ""
    text = f"{HEADER.strip()},{header}\n{EARLIER.strip()},{first}\n"
    text += f"T02,gearbox,2026-01-01,failure,closed,Gearbox replaced,{cell}\n"
    read = Reading(write, replacements=text, findings=FINDING)
    assert (read.gearbox, [repr(header) in doubt for doubt in read.doubts]) == (ORIGINAL, [True])


def test_a_description_may_use_the_logs_own_name_for_the_part(write):
    text = "turbine,part,date,text\nT02,Box,2026-01-01,Box replaced\n"
    how = {"replacements": {"values": {"component": {"Box": "gearbox"}}}}
    read = Reading(write, replacements=text, how=how)
    assert (read.gearbox, read.doubts) == (RENEWED, [])


def test_a_known_name_with_a_note_keeps_its_place_with_a_doubt(write):
    text = "turbine,part,Date (actual),Timestamp\nT02,gearbox,2026-01-01,2026-11-20\n"
    read = Reading(write, replacements=text)
    assert (read.gearbox, ["'Date (actual)'" in doubt for doubt in read.doubts]) == (
        RENEWED,
        [True],
    )


@pytest.mark.parametrize("meaning", ["approved", "hold", "abort", "in progress", "not done yet"])
def test_a_meaning_that_release_1_1_took_is_still_taken(write, meaning):
    how = {"replacements": {"values": {"status": {"Z": meaning}}}}
    read = Reading(write, replacements=log("preventive", "Z"), how=how)
    assert (read.gearbox, read.doubts) == (ORIGINAL, [])


def test_the_column_that_has_the_fleets_ids_is_offered(write):
    with pytest.raises(InputError, match="turbine: LOCATION"):
        Reading(write, replacements="ASSETNUM,LOCATION,part,date\n100234,T02,gearbox,2026-01-01\n")


def test_a_doubtful_row_closes_no_failure(write):
    flagged = "turbine,commissioned,failed\nT01,2020-01-01,\nT02,2020-01-01,gearbox\n"
    for kind, is_down in (("Z7", True), ("failure", False)):
        recorded = Reading(write, replacements=log(kind), more={"journal": [FAILURE]})
        assert recorded.spec.turbines[1].failed[0] is is_down
        stated = Reading(write, flagged, replacements=log(kind), more={"as_of": "2025-12-01"})
        later = load_spec(stated.spec.path, as_of="2027-01-01")
        assert later.turbines[1].failed[0] is is_down


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("State", ("Closed", "Cancelled")),
        ("Phase", ("Closed", "Scrapped idea")),
        ("Cancelled?", ("no", "yes")),
        ("Cancelled by", ("", "the planner")),
        ("Last status", ("Closed", "Cancelled")),
        ("Status (contract)", ("Closed", "Cancelled")),
        ("Technician notes", ("", "Replaced breather only")),
        ("Technician notes", ("", "Wiped lens and put turbine back online")),
        ("Cause / action taken", ("", "Oil pump replaced")),
        ("Carried out?", ("Y", "N")),
        ("Job done (Y/N)", ("Y", "N")),
        ("Planner status", ("Closed", "Parked")),
        ("% complete", ("100", "40")),
        ("Category", ("Failure", "Inspection")),
        ("Col 7", ("", "Replace gearbox breather")),
        ("Kuvaus", ("", "vaihteiston huohotin vaihdettu")),
        ("Sub-component", ("", "Dipstick")),
        ("Completion date", ("2024-01-02", "")),
        ("Project", ("North", "South")),
    ],
    ids=str,
)
def test_an_unread_column_that_speaks_against_a_row_is_a_doubt(write, header, cells):
    text = (
        f"turbine,component,date,{header}\n"
        f"T01,generator,2024-01-01,{cells[0]}\nT02,gearbox,2026-01-01,{cells[1]}\n"
    )
    read = Reading(write, replacements=text, findings=FINDING)
    assert read.gearbox == ORIGINAL
    (doubt,) = read.doubts
    assert f"column {header!r} was not read" in doubt
    read_it, leave_it = (
        Reading(write, replacements=text, findings=FINDING, how={"replacements": choice})
        for choice in keys_in(doubt)
    )
    assert read_it.gearbox == ORIGINAL
    assert (leave_it.gearbox, leave_it.doubts) == (RENEWED, [])


@pytest.mark.parametrize(
    "text",
    [
        "WONUM,SITEID,ASSETNUM,COMPONENT,DESCRIPTION,WORKTYPE,STATUS,REPORTDATE,ACTFINISH,ACTLABCOST\n"
        "1,WIND,T01,Yaw motor,Replace yaw motor 2,CM,CLOSE,2025-02-01,2025-02-03,900\n"
        "2,WIND,T01,Gearbox,Annual service,PM,COMP,2025-03-01,2025-03-03,400\n"
        "3,WIND,T02,Gearbox,Replace gearbox,CM,CLOSE,2025-11-01,2026-01-01,52000\n"
        "4,WIND,T02,Generator,Replace generator,PM,WAPPR,2026-11-01,,0\n",
        "Auftrag;Windpark;WEA;Bauteil;Kurztext;Auftragsart;Systemstatus;Erledigt am;Kosten;Firma\n"
        "41;Windpark North;t 02;Getriebe;Getriebe getauscht;Instandsetzung;TABG RÜCK;01.01.2026;"
        "1.250,50;Global Wind Service\n",
        "ID,Turbine,Component,Date,Type,Priority,Technician,Cost (EUR),Warranty until,Condition\n"
        "[-],[id],[text],(yyyy-mm-dd hh24:mi),-,-,-,EUR,-,-\n"
        "7,T02,Gearbox,2026-01-01 8.30,Failure,High,Crew B,1,2028-01-01,New\n",
    ],
    ids=["Maximo", "SAP", "a spreadsheet"],
)
def test_an_ordinary_export_has_no_doubt(write, text):
    read = Reading(write, replacements=text)
    assert ([each.ages for each in read.spec.turbines], read.doubts) == (
        [(ORIGINAL, ORIGINAL), (RENEWED, ORIGINAL)],
        [],
    )


@pytest.mark.parametrize(
    ("row", "said", "age"),
    [
        ("South,T02,gearbox,2026-01-01", "'South'", ORIGINAL),
        ("North,T2,gearbox,2026-01-01", "did you mean 'T02'", ORIGINAL),
        ("North,T-02,gearbox,2026-01-01", "'T-02' was taken as 'T02'", RENEWED),
        ("North,T02,Gearbox oil,2026-01-01", "'Gearbox oil'", ORIGINAL),
        ("North,T02,gearbox,01.01.1970", "no date", ORIGINAL),
        ("North,T02,gearbox,2226-01-01", "check its year", ORIGINAL),
        ("North,T02,gearbox,2026", "only years", RENEWED),
        ("North,,gearbox,2026-01-01", "blank", ORIGINAL),
    ],
)
def test_a_row_that_may_be_of_something_else_is_a_doubt(write, row, said, age):
    text = f"Site,turbine,component,date\nNorth,T01,generator,2024-01-01\n{row}\n"
    read = Reading(write, replacements=text)
    (doubt,) = read.doubts
    assert (read.gearbox, said in doubt) == (age, True)
    assert Reading(write, replacements=text, findings=FINDING).gearbox == ORIGINAL


@pytest.mark.parametrize("text", ["Replace gearbox by June", "Delayed until spring"])
def test_work_that_looks_ahead_is_done_only_if_a_status_says_so(write, text):
    row = f"turbine,component,date,kind,description,status\nT02,gearbox,2026-01-01,planned,{text},"
    undone = Reading(write, replacements=row, findings=FINDING)
    done = Reading(write, replacements=row + "Closed", findings=FINDING)
    assert (undone.gearbox, len(undone.doubts)) == (ORIGINAL, 1)
    assert (done.gearbox, done.doubts) == (RENEWED, [])


@pytest.mark.parametrize(
    ("header", "cell"), [("Scope", "Topped up oil and reset the controller"), ("Menge", "1-")]
)
def test_a_plain_kind_does_not_silence_another_column(write, header, cell):
    text = f"turbine,part,date,kind,{header}\nT02,gearbox,2026-01-01,failure,{cell}\n"
    read = Reading(write, replacements=text, findings=FINDING)
    (doubt,) = read.doubts
    assert (read.gearbox, repr(cell) in doubt) == (ORIGINAL, True)


@pytest.mark.parametrize(
    ("header", "cell", "is_a_doubt"),
    [
        ("Active", "No", True),
        ("Inspection status", "Closed", True),
        ("Comment", "False alarm - sensor fault", True),
        ("Acknowledged", "No", False),
        ("Recommendation", "Replace", False),
    ],
)
def test_an_unread_column_that_may_close_a_finding(write, header, cell, is_a_doubt):
    columns, row = FINDING.split("\n")[:2]
    read = Reading(write, findings=f"{columns},{header}\n{row},{cell}\n")
    assert (list(read.spec.turbines[1].findings), bool(read.doubts)) == ([0], is_a_doubt)


@pytest.mark.parametrize(
    ("kind", "title", "note"),
    [
        ("Corrective", "Replace gearbox", "In the end it was repaired up tower"),
        ("Inspection", "Borescope", "Gearbox replaced due to bearing damage"),
        ("Corrective", "Gearbox replaced", "Gearbox repaired"),
        ("Corrective", "Gearbox replaced", "Repaired up tower with spare parts"),
        ("Corrective", "Replace gearbox", "Repaired unit"),
        ("Inspection", "Borescope", "Found a broken tooth so swapped the whole box"),
    ],
)
def test_a_second_note_that_turns_a_row_round_is_a_doubt(write, kind, title, note):
    header = "turbine,part,date,kind,description,Technician notes"
    text = f"{header}\nT02,gearbox,2026-01-01,{kind},{title},{note}\n"
    read = Reading(write, replacements=text, findings=FINDING)
    (doubt,) = read.doubts
    assert (read.gearbox, note in doubt) == (ORIGINAL, True)
    how = {"replacements": keys_in(doubt)[-1]}
    assert Reading(write, replacements=text, how=how).doubts == []


@pytest.mark.parametrize(
    ("header", "other", "day", "is_a_doubt"),
    [
        ("Moved to", "", "2027-09-15", True),
        ("Moved to", "-", "2027-04-02", True),
        ("New target date", "", "2027-09-15", True),
        ("Nyt tidspunkt", "", "2027-09-15", True),
        ("Backup date", "", "2027-09-15", False),
        ("Until", "", "2027-04-19", False),
        ("Invoice date", "", "2027-09-15", False),
        ("Valid to", "2027-09-15", "2027-09-15", False),
    ],
)
def test_a_date_that_may_move_a_booking_is_a_doubt(write, header, other, day, is_a_doubt):
    rows = f"T01,gearbox,2027-04-12,{other}\nT02,gearbox,2027-04-12,{day}\n"
    read = Reading(write, booked=f"turbine,components,date,{header}\n{rows}")
    assert [f"row 3: {day!r}" in doubt for doubt in read.doubts] == [True] * is_a_doubt


def test_a_note_of_a_replacement_on_an_open_order_is_a_doubt(write):
    header = "turbine,part,date,status,description,Technician notes"
    text = f"{header}\nT02,gearbox,2026-01-01,Open,Noise,Gearbox replaced\n"
    read = Reading(write, replacements=text)
    (doubt,) = read.doubts
    assert (read.gearbox, "row 2: 'Gearbox replaced'" in doubt) == (ORIGINAL, True)


def test_a_blades_position_is_a_doubt_and_no_component(write):
    text = "turbine,Part name,date,Blade position\nT02,gearbox,2026-01-01,B\n"
    guess, position = Reading(write, replacements=text).doubts
    assert "'Part name' was read as component" in guess and "'Blade position'" in position


def test_a_repair_in_a_note_leaves_a_part_that_was_replaced(write):
    header = "turbine,part,date,kind,description,Technician notes"
    text = f"{header}\nT02,gearbox,2026-01-01,failure,Gearbox replaced,Repaired unit from stock\n"
    read = Reading(write, replacements=text, findings=FINDING)
    assert (read.gearbox, read.doubts) == (RENEWED, [])


def test_the_turbines_of_booked_parts_are_guessed_by_their_ids(write):
    read = Reading(write, booked="Anlage;Komponente;Termin\nT02;Getriebe;20.04.2027\n")
    (doubt,) = read.doubts
    assert read.spec.turbines[1].bookings and "'Anlage' was read as turbine" in doubt


def orders(cancelled):
    done = "WO7,T02,gearbox,2026-01-01,Closed"
    return f"order,turbine,component,date,status\n{done}\n{cancelled},Void\n"


def test_an_order_that_a_later_row_cancels_closes_no_finding(write):
    text = orders("WO7,T02,gearbox,2026-01-20")
    read = Reading(write, replacements=text, findings=FINDING)
    (doubt,) = read.doubts
    assert read.gearbox == ORIGINAL and "cancels the order in row 2: 'WO7'" in doubt
    for key, age in zip(keys_in(doubt), (ORIGINAL, RENEWED), strict=True):
        settled = Reading(write, replacements=text, findings=FINDING, how={"replacements": key})
        assert (settled.gearbox, settled.doubts) == (age, [])


@pytest.mark.parametrize(
    "cancelled",
    ["WO8,T02,gearbox,2026-01-20", "WO7,T01,gearbox,2026-01-20", "WO7,T02,gearbox,2025-12-20"],
)
def test_another_or_an_earlier_cancellation_is_no_doubt(write, cancelled):
    read = Reading(write, replacements=orders(cancelled), findings=FINDING)
    assert (read.gearbox, read.doubts) == (RENEWED, [])


@pytest.mark.parametrize(("day", "is_a_doubt"), [("2026-03-01", True), ("2025-03-01", False)])
def test_a_finding_that_a_later_row_closes_stays_open_with_a_doubt(write, day, is_a_doubt):
    header, row = FINDING.split("\n")[:2]
    text = f"{header},status\n{row},Open\nT02,gearbox,{day},,Closed\n"
    read = Reading(write, findings=text)
    assert (list(read.spec.turbines[1].findings), len(read.doubts)) == ([0], is_a_doubt)
    for doubt in read.doubts:
        assert Reading(write, findings=text, how={"findings": keys_in(doubt)[0]}).doubts == []


def test_the_words_of_skipped_rows_are_counted_too(write):
    read = Reading(write, replacements=log(kind="Inspection"))
    (source,) = (each for each in read.spec.sources if each.role == "replacements")
    assert ("kind", "Inspection", "other", 1) in map(astuple, source.words)


def test_doubts_are_grouped_by_cause(write):
    rows = [f"X{number},gearbox,2026-01-01,,closed," for number in range(30)]
    rows += [f"T01,gearbox,2026-01-01,,State {number}," for number in range(20)]
    first, second = Reading(write, replacements=HEADER + EARLIER + "\n".join(rows)).doubts
    assert "20 rows (33, 34, " in first
    assert "'State 3' and 16 more" in first
    assert "30 rows (3, 4, " in second


def test_a_column_that_a_log_needs_is_guessed_only_if_one_header_fits(write):
    read = Reading(write, replacements="WTG ref,Failed part,Date of work\nT02,gearbox,2026-01-01\n")
    assert (read.gearbox, len(read.doubts)) == (RENEWED, 3)
    columns = {
        ours: theirs for each in read.doubts for ours, theirs in keys_in(each)[0]["columns"].items()
    }
    assert columns == {"turbine": "WTG ref", "component": "Failed part", "date": "Date of work"}
    with pytest.raises(InputError, match="no column for 'date'"):
        Reading(
            write, replacements="wtg,part,Due date,Order date\nT02,gearbox,2026-01-01,2025-01-01"
        )


@pytest.mark.parametrize(
    ("kind", "failures"), [("Non-scheduled", 1), ("not planned", 1), ("Scheduled", 0)]
)
def test_a_negated_kind_is_a_failure(write, kind, failures):
    rows = "T01,gearbox,2010-01-01,failure\nT01,gearbox,2014-01-01,failure\n"
    path = write(f"turbine,part,date,kind\n{rows}T01,gearbox,2019-01-01,{kind}\n", "log.csv")
    assert fit_life(path, as_of="2020-01-01").fits[0].lives.failures == 1 + failures


@pytest.mark.parametrize(
    ("status", "is_open", "is_a_doubt"),
    [
        ("Monitoring", True, False),
        ("", True, False),
        ("Closed - false alarm", False, False),
        ("Completed", True, True),
        ("Level 3", True, True),
    ],
)
def test_a_findings_status(write, status, is_open, is_a_doubt):
    header, row = FINDING.split("\n")[:2]
    read = Reading(write, findings=f"{header},status\n{row},{status}\n")
    assert (bool(read.spec.turbines[1].findings), bool(read.doubts)) == (is_open, is_a_doubt)


@pytest.mark.parametrize(
    ("header", "cells", "is_booked", "said"),
    [
        ("status", "2027-04-12,Confirmed", True, None),
        ("status", "2027-04-12,Cancelled", False, None),
        ("status", "2027-04-12,Postponed", False, "not firm"),
        ("status", "2027-04-12,Z4", True, "unknown"),
        ("State", "2027-04-12,Cancelled", True, "'State' was not read"),
        ("farm", "2027-04-12,South", False, "'South'"),
        ("note", "2028,", True, "only years"),
        ("note", "2027-04-12,service partner confirmed", True, None),
        ("note", "2027-04-12,Replace gearbox oil", False, "other work"),
        ("note", "2027-04-12,Cancelled by supplier", True, "may speak against"),
        ("note", "2027-04-12,Drain gearbox oil before the lift", True, "may speak against"),
        ("Cancellation deadline", "2027-04-12,2027-03-01", True, None),
        ("note", "2027-04-12,Replace gearbox and oil cooler", True, None),
        ("note", "2027-04-12,Replace gearbox dipstick", True, "may speak against"),
        ("note", "2027-04-12,Replace gearbox and oil pump", True, "may speak against"),
        ("note", "2027-04-12,Oil and filters", True, "may speak against"),
        ("Contract status", "2027-04-12,Draft", True, "'Contract status' was not read"),
        ("type", "2027-04-12,Inspection", False, "other work"),
        ("Confirmed", "2027-04-12,No", True, "'Confirmed' was not read"),
        ("Rescheduled to", "2027-04-12,2027-09-01", True, "'Rescheduled to' was not read"),
    ],
)
def test_a_bookings_status(write, header, cells, is_booked, said):
    read = Reading(write, booked=f"turbine,components,date,{header}\nT02,gearbox,{cells}\n")
    assert bool(read.spec.turbines[1].bookings) is is_booked
    assert [said in doubt for doubt in read.doubts] == ([True] if said else [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Warranty claim status", "Rejected"),
        ("Deferred production (MWh)", "412"),
        ("Part condition", "Overhauled"),
        ("Qty returned", "0"),
        ("Root cause", "Bearing damage found at inspection"),
        ("Next inspection", "Gearbox oil sample"),
        ("Final inspection done", "No"),
        ("Completed by", "Crew 2"),
        ("Disposal", "Returned for repair"),
    ],
)
def test_a_column_about_something_else_changes_nothing(write, header, cell):
    text = f"turbine,part,date,kind,{header}\nT02,gearbox,2026-01-01,failure,{cell}\n"
    read = Reading(write, replacements=text)
    assert (read.gearbox, read.doubts) == (RENEWED, [])


def test_a_list_of_replacement_dates_may_have_any_notes(write):
    read = Reading(
        write,
        replacements="WEA,Bauteil,Austauschdatum,Bemerkung\nT02,Getriebe,01.01.2026,Versicherungsfall\n",
    )
    assert (read.gearbox, read.doubts) == (RENEWED, [])


def test_a_booked_crane_is_no_turbine(write):
    more = {"campaign": {"cost": 100}}
    read = Reading(write, booked="date,Equipment\n2027-06-15,Liebherr LR1750\n", more=more)
    assert (len(read.spec.campaigns["North"].booked), read.doubts) == (1, [])


def test_a_finding_may_name_its_part_in_another_language(write):
    read = Reading(write, findings=FINDING.replace("gearbox", "Getriebe"))
    assert (list(read.spec.turbines[1].findings), read.doubts) == ([0], [])
