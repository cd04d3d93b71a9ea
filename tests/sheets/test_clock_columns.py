"""Slots, visit lengths, shifts and breaks, from spreadsheets and from options."""

import datetime
import io
import json

import pytest

import lexitour
from tests.helpers.command_line import refusal, run
from tests.helpers.sheet_files import as_xlsx, lines, stream

ROWS = ("Depot,52.1,1.2", "A,52.2,1.1", "B,52.3,1.5")
MINUTES = "min,Depot,A,B / Depot,0,10,20 / A,10,0,15 / B,20,15,0"
PAIRS = "from,to,km,Duration (min) / Depot,A,5,10 / Depot,B,9,20 / A,B,7,15"
REPLY = {"code": "Ok", "durations": [[0, 60], [90, 0]], "distances": [[0, 700], [800, 0]]}


def visits(headings="", *cells):
    rows = zip(("name,lat,lon", *ROWS), (headings, "", *cells, "", ""), strict=False)
    return " / ".join(f"{row},{more}" for row, more in rows)


def day(headings="", *cells, team=None, **options):
    options = {"speed": 30, "team": team and stream(team)} | options
    return lexitour.read(stream(visits(headings, *cells)), **options)


def kinds(problem):
    return [warning.kind for warning in problem.warnings]


def member(problem, number=0):
    return problem.to_dict()["salesmen"][number]


@pytest.mark.parametrize(
    "ends",
    [
        *("8:30,14:00", "08.30,14.00", "8.30,14", "8.3,14", "8:30am,2pm", "8.30 a.m.,2 PM"),
        *("0830,1400", "830,1400", "8h30,14h", "08:30:00,14:00:00", "510,840", "0830 hrs,1400h"),
        *("0.3541666667,0.5833333333", "45000.3541666667,45000.5833333333", '"8,30",14 Uhr'),
        *("2025-03-31 08:30,2025-03-31T14:00:00", "31/03/2025 8:30,31/03/2025 2:00 PM", "8:30,2"),
    ],
)
def test_times_as_people_type_them(ends):
    problem = day("Earliest,Latest", ends)
    assert problem.to_dict()["windows"] == [None, [510, 840], None]
    assert (problem.time_unit, problem.warnings) == ("minutes", [])


@pytest.mark.parametrize(
    ("cell", "windows"),
    [
        *(
            (cell, [540, 720])
            for cell in ("9-12", "9 to 12", "9am - 12 noon", "9am-noon", "0900\u20131200")
        ),
        *((cell, [540, 720]) for cell in ("between 9 and 12", '"[540, 720]"', "9.00 - 12.00")),
        *(("9-5", [540, 1020]), ("1-3pm", [780, 900]), ("11-1pm", [660, 780])),
        *(("before 10", [0, 600]), ("after 14:00", [840, None]), ("09:30", [570, 570])),
        *(("23:00-01:00", [1380, 1500]), ("2025-03-31 09:00-12:00", [540, 720])),
        *(
            (cell, [[540, 720], [840, 1020]])
            for cell in ("9-12; 14-17", '"9-12,14-17"', "2-5pm or 9-12", "9-12 14-17", "9-12/14-17")
        ),
    ],
)
def test_a_slot_in_one_cell(cell, windows):
    problem = day("Slot", cell, "any")
    assert (problem.to_dict()["windows"], problem.warnings) == ([None, windows, None], [])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Slot 1,Slot 2", ["8-10,14-16", ",9-11"]),
        ("Slot,Slot #2", ["8-10,14-16", "9-11,"]),
        ("Window 1 start,Window 1 end,Window 2 start,Window 2 end", ["8,10,14,16", "9,11,,"]),
        ("TwStart2,TwStart1,TwEnd1,TwEnd2", ["14:00,8:00,10:00,16:00", ",9:00,11:00,"]),
        ("Open,Close,Open 2,Close 2", ["8:00,10:00,14:00,16:00", "9:00,11:00,,"]),
    ],
)
def test_numbered_columns_are_several_slots(headings, cells):
    problem = day(headings, *cells)
    assert problem.to_dict()["windows"] == [None, [[480, 600], [840, 960]], [540, 660]]
    assert problem.warnings == []
    assert all(f"'{heading}'" in problem.understood for heading in headings.split(","))


def test_opening_hours_are_no_second_choice_beside_a_numbered_slot():
    problem = day("Opening hours,Slot 1", "8:00-18:00,9-11")
    assert (problem.to_dict()["windows"][1], kinds(problem)) == ([480, 1080], ["unread_rule"])


def test_numbered_slots_follow_their_places_into_a_table_of_costs():
    places = stream("name,Slot 1,Slot 2 / Depot,, / B,9-11, / A,8-10,14-16")
    problem = lexitour.read(stream(MINUTES), places=places).to_dict()
    windows = dict(zip(problem["cities"], problem["windows"], strict=True))
    assert windows == {"Depot": None, "A": [[480, 600], [840, 960]], "B": [540, 660]}


@pytest.mark.parametrize("headings", ["Break 1,Break 2", "Break,Lunch"])
def test_breaks_in_a_column_each(headings):
    team = f"Name,{headings} / Ann,10:00-10:15,30 min at 12:00-14:00"
    assert member(day(team=team))["breaks"] == [
        {"window": [600, 600], "duration": 15},
        {"window": [720, 840], "duration": 30},
    ]
    assert day(team=team, breaks=["11:00-11:10"]).warnings == []


@pytest.mark.parametrize(
    ("team", "words"),
    [
        (
            "Name,Break,Lunch,Lunch length / Ann,10:00-10:15,12:00-14:00,30",
            "each break in one cell",
        ),
        ("Name,Shift start,Shift end / Ann,9:00,17:00 / Bob,-,-", "If he is off"),
    ],
)
def test_doubts_about_a_teams_hours(team, words):
    assert any(words in warning.message for warning in day(team=team).warnings)


def test_slots_of_several_days_are_not_put_on_one_in_silence():
    (warning,) = day("Day,Slot", "Mon,9-12", "Tue,9-12").warnings
    assert "All visits are taken to be on one day" in warning.message
    assert day("Day,Slot", "Mon,9-12", "Mon,13-15").warnings == []
    assert day("Day,Slot", "Mon,2025-03-03 9:00", "Tue,2025-03-04 9:00").warnings == []
    assert day("Day", "2025-03-03", "2025-03-04").warnings == []
    assert kinds(day("Day", "Mon", "Tue")) == ["unread_rule"]


def test_an_exact_time_in_the_afternoon_stays_exact():
    assert day("Appointment", "2:30", "9:00").to_dict()["windows"] == [None, [870, 870], [540, 540]]


def test_a_workbooks_own_times():
    rows = [
        ["name", "lat", "lon", "Earliest", "Latest", "Duration"],
        ["Depot", 52.1, 1.2],
        ["A", 52.2, 1.1, datetime.time(8, 30), datetime.time(14), datetime.timedelta(minutes=45)],
    ]
    team = [["Driver", "Shift start", "Shift end"], ["Ann", datetime.time(8), datetime.time(16)]]
    problem = lexitour.read(io.BytesIO(as_xlsx({"Visits": rows, "Monday": team})), speed=30)
    assert (problem.to_dict()["windows"][1], problem.service_times) == ([510, 840], (0, 45))
    assert member(problem)["shift"] == [480, 960]


@pytest.mark.parametrize(
    ("headings", "cell", "window"),
    [("Slot", "1-3", [780, 900]), ("Slot", "8.5-10", [510, 600]), ("Slot", "900-1200", [540, 720])],
)
def test_a_guess_is_a_warning(headings, cell, window):
    problem = day(headings, cell)
    assert (problem.to_dict()["windows"][1], kinds(problem)) == (window, ["time_guessed"])
    assert f"Row 3, 'Slot': '{cell}'" in problem.warnings[0].message


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Slot", ["9-12", "ASAP"], "Row 4, 'Slot': 'ASAP' is not a span of time"),
        ("Slot 1,Slot 2", ["8-10,14-16", "9-11,ASAP"], 'ignore="Slot 1",ignore="Slot 2"'),
        ("Slot", ["AM", "Afternoon"], "write hours such as 08:00-12:00"),
        ("Delivery time", ["9-12", "13-15"], '--columns window="Delivery time"'),
        ("Slot", ["9-12", "2025-09-12"], "write 9 to 12"),
        ("Earliest,Latest", ["17:00,09:00"], "ends before it begins"),
        ("Earliest,Latest", ["0875,1000"], "is no time of day"),
        ("Earliest,Latest", ["8:00,#N/A", "8:00,9:00"], "is an error value"),
        ("Due date", ["2025-03-31"], "a date without a time"),
        ("Due date", ["20250331"], "is no time of day"),
        ("From,To", ["9:00,12:00"], "--columns earliest=From,latest=To"),
        ("Opening hours", ["9:00-17:00"], "--speed 30"),
        ("Duration", ["30"], "--speed"),
    ],
)
def test_what_cannot_be_a_rule_is_named_and_not_refused(headings, cells, words):
    problem = day(headings, *cells, speed=None)
    assert problem.to_dict() == day(speed=None).to_dict()
    assert kinds(problem) == ["unread_rule"]
    assert words in problem.warnings[0].message
    assert "copied, but not read" in problem.understood


def test_a_column_that_the_user_names_is_read_or_refused():
    told = {"earliest": "From", "latest": "To"}
    assert day("From,To", "9:00,12:00", columns=told).to_dict()["windows"][1] == [540, 720]
    with pytest.raises(lexitour.InputError, match="row 3, 'To': 'soon' is not a time"):
        day("From,To", "9:00,soon", columns=told)


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        *(("Duration", "30", 30), ("Service time", "30", 30), ("Visit length (h)", "1.5", 90)),
        *(("service_time_s", "90", 1.5), ("Service", "1 h 5 min", 65), ("Length", "0:45", 45)),
        *(("Length (cm)", "30", None), ("Visit time", "09:30", None)),
    ],
)
def test_a_visits_length_is_time_and_no_cost_beside_km(heading, cell, minutes):
    problem = day(heading, cell)
    assert (problem.service_times, problem.service) == (minutes and (0, minutes, 0), None)


def test_service_without_a_unit_keeps_its_meaning():
    problem = day("Service", "30")
    assert (problem.service, problem.service_times) == ((0, 30, 0), None)
    assert "--service-as time" in problem.warnings[0].message
    timed = day("Service", "30", service_as="time")
    assert (timed.service, timed.service_times, timed.warnings) == (None, (0, 30, 0), [])


def test_service_on_a_plane_stays_a_cost(read):
    text = lines("name,x,y,Service / Depot,0,0 / A,3,4,7")
    assert (read(text, speed=30).service, read(text, speed=30).service_times) == ((0, 7), None)
    problem = read(text, service_time=5)
    assert (problem.service, problem.service_times) == ((0, 7), (0, 5))
    whole = read({"costs": [[0, 1], [1, 0]], "service": [0, 7]}, service_as="time")
    assert (whole.service, whole.service_times) == (None, (0, 7))


def test_a_long_break_without_a_length_is_doubted():
    assert kinds(day(team="name,Break / Ann,12:00-14:00")) == ["time_guessed"]
    blank = "name,Break,Break length / Ann,12:00-13:00,30 / Bob,12:00-13:00,"
    assert kinds(day(team=blank)) == ["time_guessed"]


def test_beside_costs_that_are_times_service_is_both():
    places = stream("name,Service (min),Slot / Depot / A,2,9-10")
    problem = lexitour.read(io.StringIO(json.dumps(REPLY)), places=places)
    assert (problem.service, problem.service_times) == ((0, 120), (0, 120))
    assert (problem.time_unit, problem.to_dict()["windows"][1]) == ("seconds", [32400, 36000])


@pytest.mark.parametrize(
    ("team", "keys"),
    [
        ("Shift / Ann,8-16", {"shift": [480, 960]}),
        ("Start time,End time / Ann,10pm,6am", {"shift": [1320, 1800]}),
        ("Max hours / Ann,7.5", {"max_duration": 450}),
        ("Max km,Longest day / Ann,90,8", {"max_cost": 90, "max_duration": 480}),
        ("Lunch / Ann,12:00-12:30", {"breaks": [{"window": [720, 720], "duration": 30}]}),
        ("Break / Ann,45 min at 12-2", {"breaks": [{"window": [720, 840], "duration": 45}]}),
        ("Break / Ann,12-14 (1h)", {"breaks": [{"window": [720, 840], "duration": 60}]}),
        (
            "Break from,Break to,Break / Ann,12:00,13:00,20",
            {"breaks": [{"window": [720, 780], "duration": 20}]},
        ),
    ],
)
def test_a_teams_hours(team, keys):
    problem = day(team=f"name,{team}")
    assert member(problem) == {"name": "Ann", "stops": [1, None], "speed": 0.5, **keys}
    assert problem.warnings == []


def test_a_teams_start_and_end_stay_bases():
    problem = day(team="name,Start,End / Ann,08:00,16:00")
    assert "shift" not in member(problem)
    assert "--columns shift_start=Start,shift_end=End" in problem.warnings[0].message
    told = day(team="name,Start,End / Ann,08:00,16:00", columns={"shift_start": 2, "shift_end": 3})
    assert (member(told)["shift"], told.warnings) == ([480, 960], [])


def test_speeds_are_converted():
    problem = day(team="name,Shift,Speed (mph) / Ann,8-16,60 / Bob,8-16,15 km/h", speed=None)
    assert [own.speed for own in problem.salesmen] == pytest.approx([1.609344, 0.25])
    metres = lexitour.read(stream(MINUTES.replace("min", "metres")), speed=30)
    assert metres.salesmen[0].speed == 500


def test_a_night_shift_takes_its_windows_and_breaks_along():
    problem = day(
        "Slot", "23:00-23:30", "01:00-02:00", shift="22:00-06:00", breaks="30@02:00-03:00"
    )
    assert problem.to_dict()["windows"] == [None, [1380, 1410], [1500, 1560]]
    assert member(problem)["breaks"] == [{"window": [1560, 1620], "duration": 30}]
    dated = day("Earliest,Latest", "31/03/2025 23:00,01/04/2025 01:00")
    assert dated.to_dict()["windows"][1] == [1380, 1500]


def test_options_give_one_value_for_all():
    problem = day(
        "Duration", "5", salesmen=2, shift=(8, 16), service_time=15, max_duration="7:30",
        breaks=["30@1-2pm", "10:00-10:15"],
    )  # fmt: skip
    assert problem.service_times == (0, 15, 15)
    assert member(problem, 1) == {
        "stops": [1, None],
        "speed": 0.5,
        "shift": [480, 960],
        "max_duration": 450,
        "breaks": [{"window": [600, 600], "duration": 15}, {"window": [780, 840], "duration": 30}],
    }


def test_options_on_a_whole_problem_take_its_unit(read):
    keys = {"costs": [[0, 1], [1, 0]]}
    timed = read(keys | {"time_unit": "hours"}, shift="8:30-16:00", service_time="30 min")
    assert (member(timed)["shift"], timed.service_times) == ([8.5, 16], (0, 0.5))
    plain = read(keys, shift="0-500", service_time=7)
    assert (member(plain)["shift"], plain.service_times, plain.time_unit) == (
        [0, 500],
        (0, 7),
        None,
    )


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (visits("Slot", "9-12"), ["--columns", "window=Slot"], ["'Slot'", "--speed 30"]),
        (visits("Slot", "9-12"), ["--service-time", 5], ["--service-time", "--speed 30"]),
        (visits(), ["--shift", "8-16"], ["--shift", "--speed 30"]),
        (visits(), ["--speed", "fast"], ["--speed: 'fast' is not a speed"]),
        (visits(), ["--speed", 30, "--break", 30], ["--break: '30'", "30 min at 12:00-13:30"]),
        (visits(), ["--speed", 30, "--shift", "8"], ["--shift: '8' is not one shift"]),
        (visits(), ["--speed", "30,40"], ["one value for all"]),
        (MINUTES, ["--speed", 30], ["--speed", "the travel times are given"]),
        (PAIRS, [], ["could each be the column for cost"]),
    ],
)
def test_refusals_name_the_remedy(saved, content, options, words):
    message = refusal("solve", saved(lines(content), "day.csv"), *options)
    assert all(word in message for word in words), message


@pytest.mark.parametrize("team", [None, "Name,Shift / North,8:00-16:00"])
def test_slots_without_a_speed_are_named_as_unread(team):
    problem = day("Slot", "9:00-12:00", team=team, speed=None)
    assert (problem.windows, problem.salesmen[0].shift) == (None, None)
    assert kinds(problem) == ["unread_rule"]
    for words in ("'Slot'", "not read", "--speed 30", "--roads", "ignore=Slot"):
        assert words in problem.warnings[0].message
    assert lexitour.solve(problem).status == "optimal"


def test_a_unit_in_brackets_makes_a_visit_a_length():
    assert day("Visit (min)", "20", "45", shift="8-16").service_times == (0, 20, 45)
    assert day("Visit", "1", "2", shift="8-16").service_times is None


def test_working_days_beside_dated_slots_are_named_as_unread():
    problem = day("Slot", "2025-03-03 9:00", team="Name,Days / North,Mon-Fri")
    assert (len(problem.salesmen), problem.windows[1] is None) == (1, False)
    assert "'Days' is not read" in problem.warnings[0].message


def test_distance_and_duration_give_cost_and_time(read):
    km = [["", "Depot", "A", "B"], ["Depot", 0, 5, 9], ["A", 5, 0, 7], ["B", 9, 7, 0]]
    times = [["", "B", "A", "Depot"], ["B", 0, 15, 20], ["A", 15, 0, 10], ["Depot", 20, 10, 0]]
    tables = {"names": ["Depot", "A", "B"], "distances_km": [row[1:] for row in km[1:]]}
    tables["durations_min"] = [row[:0:-1] for row in times[:0:-1]]
    for content, options in (
        (lines(PAIRS), {}),
        (lines(PAIRS), {"columns": {"cost": "km"}}),
        (as_xlsx({"Minutes": times, "km": km}), {}),
        (tables, {"columns": {"cost": "distances_km"}}),
    ):
        problem = read(content, places=stream("name,Slot / Depot / B,9-10 / A"), **options)
        stated = problem.to_dict()
        assert (stated["costs"][0][1:], stated["durations"][0][1:]) == ([9, 5], [20, 10])
        assert (stated["time_unit"], problem.warnings) == ("minutes", [])


def test_durations_are_read_only_for_a_clock(read):
    by_distance = {"columns": {"cost": "distance"}}
    assert read(REPLY, **by_distance).durations is None
    stated = read(REPLY, **by_distance, shift="8-16").to_dict()
    assert (stated["durations"], stated["time_unit"]) == (REPLY["durations"], "seconds")


def test_the_hours_of_a_depot_are_the_shift_but_a_customers_are_not():
    text = "name,lat,lon,Slot / {},52.1,1.2,8-10 / A,52.2,1.1,9-12"
    assert member(lexitour.read(stream(text.format("Depot")), speed=30))["shift"] == [480, 600]
    problem = lexitour.read(stream(text.format("Ms Ash")), speed=30)
    assert ("shift" in member(problem), kinds(problem)) == (False, ["depot_has_load"])


def test_two_slots_of_one_client_are_two_visits():
    text = "name,lat,lon,Slot / Depot,52.1,1.2 / A,52.2,1.1,8-9 / A,52.2,1.1,17-18"
    assert len(lexitour.read(stream(text), speed=30).cities) == 3


def test_a_list_of_two_times_in_json_is_one_window(read):
    sites = [{"x": 0, "y": 0}, {"x": 3, "y": 4, "time_window": [40, 90]}]
    assert read({"sites": sites}).to_dict()["windows"] == [None, [40, 90]]


@pytest.mark.parametrize("letter", "hmts")
def test_headings_like_h1_are_no_figures(letter):
    more = ",".join(f"{letter}{number}" for number in range(1, 9))
    problem = day(more, *["1,2,3,4,5,6,7,8"] * 2, speed=None)
    assert problem.cities == ("Depot", "A", "B")


def test_the_example_keeps_its_slots_and_still_copies_them(examples_dir, tmp_path):
    folder, out = examples_dir / "home_care", tmp_path / "plan.csv"
    command = ["solve", folder / "visits.csv", "--team", folder / "carers.csv", "--speed", 25]
    outcome = run(*command, "--strict", "--json", "--gap", 1, "--out", out)
    begins = {
        name: stop["begin"]
        for route in json.loads(outcome.out)["routes"]
        for name, stop in zip(route["names"], route["schedule"]["stops"], strict=True)
    }
    assert 450 <= begins["1 Alder Close"] <= 510
    assert 900 <= begins["12 Maple End"] <= 990
    assert "9:00-10:00; 14:00-16:00" in out.read_text()
