"""Addresses in Monaco, and what happens when the server fails."""

import json
import time
from itertools import pairwise
from urllib.parse import parse_qs, urlsplit

import pytest
import urllib3

import lexitour
from lexitour.geocode import nominatim as addresses
from lexitour.geocode import nominatim_client
from lexitour.services.server import Patience
from tests.helpers.command_line import refusal, run
from tests.helpers.faulty_server import faulty_server, hang_up, reply, stay_silent
from tests.helpers.located import doubts_of, near, points_of, saved_rows
from tests.helpers.osrm_server import PROGRAMS, graph_in, osrm_server

THREE = "7 Rue du Gabian\n6 Rue Imberty\n12 Chemin de la Turbie\n"
HOUSES = near((43.7295, 7.4149), (43.7337, 7.4203), (43.7374, 7.4175), degrees=0.0005)


@pytest.fixture(autouse=True)
def _little_patience(monkeypatch):
    monkeypatch.setattr(nominatim_client, "PATIENCE", Patience(pauses=(0,)))


def result(name, lat, rank=30, kind="house", **more):
    place = {"display_name": name, "lat": str(lat), "lon": "7.4", "place_rank": rank}
    return place | {"addresstype": kind, "address": {"house_number": "7"}} | more


def test_each_match_says_how_exact_it_is(nominatim, examples_dir, tmp_path):
    options = ["--geocode", nominatim.url, "--save-places", tmp_path / "located.csv"]
    status, out, _ = run("solve", examples_dir / "addresses/monaco.csv", *options)
    assert status == 0
    rows = saved_rows(tmp_path / "located.csv")
    assert [row["Match"] for row in rows] == ["house"] * 11 + ["street, in doubt"]
    assert "6, Avenue des Papalins" in rows[5]["Found"]
    out = " ".join(out.split())
    assert "11 houses and 1 street; address data © OpenStreetMap contributors" in out
    assert "(row 13, 'Customer 11') is found without its number, as the street Rue Grimaldi" in out


def test_from_addresses_along_the_streets_to_a_page(
    nominatim, examples_dir, data_dir, tmp_path_factory
):
    if not (PROGRAMS / "bin").is_dir():
        pytest.skip("OSRM is not installed: run .ci/install-osrm")
    folder = tmp_path_factory.mktemp("monaco", numbered=False)
    outputs = [f"--out={folder / f'plan.{kind}'}" for kind in ("html", "geojson", "csv")]
    with osrm_server(graph_in(folder, data_dir / "osm" / "monaco.osm.pbf")) as roads:
        options = ["--geocode", nominatim.url, "--roads", roads, "--salesmen", 2, "--stops", "even"]
        status, out, _ = run(
            "solve", examples_dir / "addresses/monaco.csv", *options, "--json", *outputs
        )
        result = json.loads(out)
        assert (status, result["status"]) == (0, "optimal")
        stops = saved_rows(folder / "plan.csv")
        seconds = 0
        with urllib3.PoolManager() as pool:
            for here, there in pairwise(stops):
                ends = ";".join(f"{own['longitude']},{own['latitude']}" for own in (here, there))
                table = pool.request("GET", f"{roads}/table/v1/car/{ends}").json()
                seconds += table["durations"][0][1]
    assert result["cost"] == pytest.approx(seconds / 60, rel=1e-3)
    assert len({stop["name"] for stop in stops}) == 12
    features = json.loads((folder / "plan.geojson").read_text(encoding="utf-8"))["features"]
    assert all(len(line["geometry"]["coordinates"]) > 100 for line in features[:2])
    page = (folder / "plan.html").read_text(encoding="utf-8")
    assert "address data © OpenStreetMap contributors" in page
    assert "Roads &copy;" in page


def test_a_home_by_its_address(read, saved, nominatim):
    team = "Driver,Home address,Town\nRep A,4 Quai Antoine 1er,Monaco\nRep B,Carrefour,\n"
    problem = read(THREE, geocode=nominatim.url, team=saved(team, "team.csv"))
    assert points_of(problem)[3:4] == near((43.7327, 7.4253), degrees=0.0005)
    assert "the start of 'Rep A' is the house" in problem.understood
    assert "'Carrefour' (the start of 'Rep B') is none of" in doubts_of(problem)["doubtful_place"]


@pytest.mark.parametrize(
    "content",
    [
        THREE,
        f"Delivery address\n{THREE}",
        THREE.replace("\n", ", 98000, Monaco\n"),
        "Strasse;Nr;Ort\nRue du Gabian;7;Monaco\nRue Imberty;6;Monaco\nChemin de la Turbie;12;\n",
        "Name,Address 1,Address 2,Country\nA,Firm A,7 Rue du Gabian,MC\n"
        "B,6 Rue Imberty,Apt 4B,Monaco\nC,12 Chemin de la Turbie,,\n",
    ],
)
def test_one_column_or_several(read, nominatim, content):
    problem = read(content, geocode=nominatim.url)
    assert (points_of(problem), problem.warnings) == (HOUSES, [])


def test_only_the_address_is_sent(read, nominatim):
    rows = [f"Secret {at},{line},555" for at, line in enumerate(THREE.splitlines())]
    read("\n".join(["Name,Address,Phone", *rows]), geocode=f"{nominatim.url}/search")
    assert len(nominatim.requests) == 3
    for request in nominatim.requests:
        assert request.path.startswith("/search?q=")
        assert "Secret" not in request.path
        assert "555" not in request.path
        assert request.headers["User-Agent"] == f"Lexitour/{lexitour.__version__}"


def test_a_slip_and_a_whole_country_are_named(refused, nominatim):
    message = refused(f"{THREE}6 Rue Imbertx\nMonaco\n", geocode=nominatim.url)
    assert "'6 Rue Imbertx' (row 4) is not found." in message
    assert "'Monaco' (row 5) is found only as the country Monaco" in message


def test_the_stretches_of_one_street_raise_no_question(read, nominatim):
    problem = read("Rue Grimaldi\nCasino de Monte-Carlo\nLa Condamine\n", geocode=nominatim.url)
    assert "1 landmark, 1 street and 1 district" in problem.understood
    assert not problem.warnings


def test_a_wrong_postcode_or_region_is_a_doubt(read, nominatim):
    rows = "6 Rue Imberty,12345,Monaco,\n7 Rue du Gabian,,Monaco,North\n"
    problem = read(f"Street,Postcode,Town,Region\n{rows}", geocode=nominatim.url)
    assert points_of(problem) == HOUSES[1::-1]
    assert "(row 2) is found with another postcode" in doubts_of(problem)["doubtful_place"]
    assert "(row 3) is found only without 'North'" in doubts_of(problem)["doubtful_place"]


def test_the_country_is_passed_on(refused, nominatim):
    assert "3 places cannot be located" in refused(THREE, geocode=nominatim.url, country="DE")


def test_answers_are_kept(read, nominatim, empty_cache):
    first = read(THREE, geocode=nominatim.url)
    (kept,) = empty_cache.glob("addresses/*")
    kept.write_bytes(kept.read_bytes() + b'\n["cut sho')
    assert points_of(read(THREE.upper(), geocode=nominatim.url)) == points_of(first)
    assert len(nominatim.requests) == 3
    for _ in range(2):
        read(f"{THREE}Rue Grimaldi\n", geocode=nominatim.url)
        assert len(nominatim.requests) == 4
    read(THREE, geocode=nominatim.url, refresh_geocode=True)
    assert len(nominatim.requests) == 7


def test_houses_that_lie_far_apart_are_listed(refused, empty_cache):
    with faulty_server(reply([result("North", 44), result("South", 43)])) as server:
        message = refused("7 High Street\n7 Mill Lane", geocode=server.url)
    assert "may be North at 44.0000, 7.4000; or South at 43.0000, 7.4000." in message


def test_a_town_is_no_match_for_a_street(read, empty_cache):
    with faulty_server(reply([result("A", 44)]), reply([result("B", 44.1, 16, "town")])) as server:
        problem = read("Street,Town\n7 High Street,A\n7 Mill Lane,B", geocode=server.url)
    assert "is found only as the town B" in doubts_of(problem)["doubtful_place"]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (hang_up, "closed the connection"),
        (stay_silent, "did not answer in time"),
        (reply(b""), "sent an empty reply"),
        (reply(b"<html>"), "sent a reply that is not JSON"),
        (reply(b"[{", missing=50), "closed the connection"),
        (reply({}, status=500), "answered with status 500"),
        (reply({}, status=429, Retry_After=3600), "asks for a pause of 3600 s"),
        (reply({}), "where Nominatim sends a list of places"),
        (reply({"error": "Database is down"}), "Database is down"),
        (reply([{"lat": "1"}]), "lack a name, rank or position"),
        (reply(["text"]), "lack a name, rank or position"),
        (reply([result("A", "nan")]), "lack a name, rank or position"),
        (reply([result("A", 0, lon="0")]), "lack a name, rank or position"),
    ],
)
def test_a_failure_names_the_server_and_loses_no_answer(
    saved, as_nominatim, empty_cache, monkeypatch, fault, cause
):
    if fault is stay_silent:
        monkeypatch.setattr(nominatim_client, "PATIENCE", Patience(read=1, pauses=()))
    steps = [as_nominatim, as_nominatim, fault]
    with faulty_server(lambda request: steps[min(len(server.requests), 3) - 1](request)) as server:
        secret = server.url.replace("//", "//me:hunter2@") + "?key=opensesame"
        message = refusal("solve", saved(THREE, "a.txt"), "--geocode", secret)
        assert f"the geocoding server at {server.url} " in message
        assert cause in message
        assert "What it said of 2 places is kept" in message
        steps[-1], asked = as_nominatim, len(server.requests)
        status, out, err = run("solve", saved(THREE, "a.txt"), "--geocode", secret)
        assert (status, len(server.requests)) == (0, asked + 1)
        assert server.requests[0].path.endswith("&key=opensesame")
    kept = [f"{path}{path.read_text()}" for path in empty_cache.glob("*/*")]
    assert not any(own in "".join([message, out, err, *kept]) for own in ("hunter2", "opensesame"))


def test_too_many_addresses_are_refused_before_any_request(refused, nominatim):
    lines = "".join(f"{number} High Street\n" for number in range(10_001))
    assert "above the limit of 10,000" in refused(lines, geocode=nominatim.url)
    assert not nominatim.requests


def test_the_rules_of_the_public_server(read, refused, as_nominatim, empty_cache, monkeypatch):
    """The loopback address stands in for it."""
    monkeypatch.setattr(nominatim_client, "PUBLIC_DOMAINS", ("127.0.0.1",))
    monkeypatch.setattr(nominatim_client, "PUBLIC_PAUSE", 0.1)
    monkeypatch.setattr(addresses, "MOST_NEW_ON_PUBLIC_SERVER", 3)
    moments = []

    def timed(request):
        moments.append(time.monotonic())
        as_nominatim(request)

    with faulty_server(timed) as server:
        assert "not meant for long lists" in refused(f"{THREE}Rue Grimaldi", geocode=server.url)
        assert not moments
        read(THREE, geocode=server.url)
        read(f"{THREE}Rue Grimaldi", geocode=server.url)
    assert len(moments) == 4
    assert all(later - earlier >= 0.1 for earlier, later in pairwise(moments))


@pytest.mark.parametrize(
    ("address", "asked"),
    [
        ("Calle Juarez #12", "Calle Juarez 12"),
        ("12 Main Street #4", "12 Main Street"),
        ("12345 Main Street", "12345 Main Street"),
        ("12345 Main Street #4", "12345 Main Street"),
    ],
)
def test_a_house_that_is_found_only_as_its_street_is_a_doubt(address, asked, read, empty_cache):
    street = result("The street", 43, rank=26, kind="road", address={"postcode": "98000"})
    with faulty_server(reply([street])) as server:
        problem = read(f"Name,Address\nA,{address}\nB,98000 The street\n", geocode=server.url)
        assert parse_qs(urlsplit(server.requests[0].path).query)["q"] == [asked]
    doubt = doubts_of(problem)["doubtful_place"]
    assert "(row 2, 'A') is found without its number" in doubt
    assert "row 3" not in doubt
