"""The ZIP file with a page for each person."""

import html
import io
import re
from zipfile import ZipFile

import pytest

import lexitour
from lexitour.report.links import call_links
from tests.helpers.command_line import run
from tests.helpers.hostile import NOTE, hostile_result
from tests.helpers.working_days import deliveries, planned, short_handed


@pytest.fixture
def pages(tmp_path):
    def pages_of(result, **options):
        result.save(tmp_path / "handouts.zip", **options)
        with ZipFile(tmp_path / "handouts.zip") as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}

    return pages_of


def text_of(page):
    body = re.sub(r"</?bdi[^>]*>", "", page.partition("<body>")[2])
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", body)).split())


def links_of(page):
    return list(map(html.unescape, re.findall(r'<a href="([^"]*)"', page)))


def test_a_stop_has_its_times_address_notes_and_links(pages):
    north = pages(deliveries())["North.html"]
    assert text_of(north).startswith("Driver North 2 stops, 22.2 km")
    assert (
        "1 09:00-09:10 Slot 09:00-09:30 Leg 5.56 km Corner Shop (1 Mill Lane) 1 Mill Lane, Ely "
        "Phone: 01632 960001 Notes: Ring twice Navigate Call 01632 960001"
    ) in text_of(north)
    assert text_of(north).count("Slot") == 1
    assert links_of(north)[:3] == [
        "https://www.google.com/maps/dir/?api=1&destination=52.050000,0.000000",
        "tel:01632960001",
        "geo:52.050000,0.000000?q=52.050000,0.000000",
    ]


@pytest.mark.parametrize("column", ["key code", 4])
def test_an_ignored_column_is_on_no_page_but_stays_in_the_tables(pages, tmp_path, column):
    places = io.StringIO("Name,x,y,Key code,Notes\nDepot,0,0,,\nMill,3,4,K-9071,Ring twice")
    result = lexitour.solve(lexitour.read(places, columns={"ignore": column}))
    result.save(tmp_path / "plan.html")
    result.save(tmp_path / "plan.csv")
    for page in (*pages(result).values(), (tmp_path / "plan.html").read_text()):
        assert ("Ring twice" in page, "K-9071" in page) == (True, False)
    assert "K-9071" in (tmp_path / "plan.csv").read_text()


def test_it_holds_nothing_of_the_others(pages):
    north, south = pages(deliveries()).values()
    for text in ("South", "Quay", "960003", "51.95", "Back door"):
        assert text in south
        assert text not in north


def test_text_stays_text_and_names_no_folder(pages):
    files = pages(hostile_result())
    assert list(files) == ["_a_b__i_$_q$.html", "'Summary'.html"]
    for page in files.values():
        assert NOTE in text_of(page)
        assert not re.search("<(script|img|u|r|i)[ >]", page)


def test_an_address_or_a_phone_cannot_choose_what_a_link_opens(pages):
    trap = "javascript:alert(12345)"
    places = f"Name,X,Y,Address,Phone\nDepot,0,0,,\n{trap},1,1,{trap}&x='#,{trap}\n"
    [page] = pages(lexitour.solve(lexitour.read(io.StringIO(places)))).values()
    address = "javascript%3Aalert%2812345%29%26x%3D%27%23"
    assert links_of(page) == [
        f"https://www.google.com/maps/dir/?api=1&destination={address}",
        "tel:12345",
        f"geo:0,0?q={address}",
    ]


def test_no_file_replaces_another_on_any_system(pages):
    names = ["a/b", "A:b", "a_b (2)", "..", "con", "x" * 300]
    team = [lexitour.Salesman(1, name=name) for name in names]
    problem = lexitour.Problem(points=[[at, 0] for at in range(7)], salesmen=team)
    stems = ["a_b", "A_b (2)", "a_b (2) (2)", "_", "_con", "x" * 60]
    files = pages(planned(problem, [[city] for city in range(1, 7)]))
    assert list(files) == [f"{stem}.html" for stem in stems]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("+44 (0)1632 960001", ["+441632960001"]),
        ("(202) 555-0142 ext. 12", ["2025550142"]),
        ("030/23125001", ["03023125001"]),
        ("555-0142 / 555-0143", ["5550142", "5550143"]),
        ("shop 01632 960001, home 01632 960002", ["01632960001", "01632960002"]),
        ("after 9", []),
    ],
)
def test_numbers_to_call(text, numbers):
    assert [link.target for link in call_links(text)] == [f"tel:{own}" for own in numbers]


def test_a_partial_plan_is_handed_out_only_on_request(pages):
    result = short_handed()
    assert "No plan exists" in pages(result)["No plan.txt"]
    ann = pages(result, partial=True)["Ann.html"]
    assert "partial plan, not proved best" in ann
    assert "Hull" not in ann


def test_the_command_writes_them(tiny, tmp_path):
    assert run("solve", tiny, "--out", tmp_path / "handouts.zip").status == 0
    with ZipFile(tmp_path / "handouts.zip") as archive:
        assert archive.namelist() == ["salesman 0.html", "salesman 1.html"]


def test_a_stop_that_was_found_only_as_its_town_is_also_sought_by_its_address(pages, read):
    rows = "Depot,52,0,,,\nA,52.1,0,1 Mill Lane,town,Ely\nB,52.2,0,2 Quay,house,2 Quay\n"
    problem = read(f"Name,Latitude,Longitude,Address,Match,Found\n{rows}")
    (page,) = pages(lexitour.solve(problem)).values()
    assert text_of(page).count("Navigate by address") == 1
    assert "https://www.google.com/maps/dir/?api=1&destination=1%20Mill%20Lane" in links_of(page)
