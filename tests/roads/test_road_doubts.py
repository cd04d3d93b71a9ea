"""Misplaced places are named before the search, and unfit options before any request."""

import numpy as np
import pytest

import lexitour
from tests.helpers.command_line import refusal, run
from tests.helpers.faulty_server import faulty_server, hang_up
from tests.helpers.osrm_server import random_places
from tests.helpers.roads import SIGHTS, opened, own_table, sheet


def warning(kind, places, server, **options):
    warnings = lexitour.read(opened(places), roads=server, **options).warnings
    return " ".join(own.message for own in warnings if own.kind == kind)


def test_a_place_off_the_map_is_named_and_a_swapped_one_gets_a_hint(relay):
    places = SIGHTS | {"Paris": (48.85, 2.35), "Port": (7.4215, 43.7352)}
    message = warning("snapped_far", places, relay.url)
    assert "moved Paris by 686 km and Port by 5,428 km." in message
    assert "seem swapped for Port:" in message
    relay.requests.clear()
    assert warning("snapped_far", places, relay.url) == message
    assert relay.requests == []


def test_a_list_with_no_place_on_the_map_is_refused(monaco, saved):
    swapped = saved(sheet([point[::-1] for point in SIGHTS.values()]), "swapped.csv")
    assert "Latitude and longitude seem swapped" in refusal("solve", swapped, "--roads", monaco)
    elsewhere = saved(sheet(random_places("helsinki", 4)), "elsewhere.csv")
    assert "that the map covers them" in refusal("solve", elsewhere, "--roads", monaco)


def test_the_command_tells_before_the_search_and_only_once(monaco, saved, monkeypatch):
    command = "solve", saved(sheet(SIGHTS | {"Nice": (43.7, 7.27)}), "a.csv"), "--roads", monaco
    assert run(*command, "--json").err.count("moved Nice by") == 1
    assert "moved Nice by" in refusal(*command, "--strict")

    def interrupted(*arguments, **options):
        raise KeyboardInterrupt

    monkeypatch.setattr(lexitour, "solve", interrupted)
    assert "moved Nice by" in run(*command).err


def test_places_that_no_road_reaches_are_named(helsinki):
    places = random_places("helsinki", 60)
    has_way = ~np.isnan(own_table(helsinki, places)[0]) | np.eye(60, dtype=bool)
    hub = (has_way & has_way.T).sum(axis=1).argmax()
    sound = [hub, *np.flatnonzero(has_way[hub] & has_way[:, hub] & (np.arange(60) != hub))[:4]]
    dead_end = places[np.flatnonzero(has_way[hub] & ~has_way[:, hub])[0]]
    unreached = places[np.flatnonzero(~has_way[hub] & has_way[:, hub])[0]]
    named = {f"P{at}": places[city] for at, city in enumerate(sound)}
    assert warning("no_road", named, helsinki) == ""
    named |= {"Exit": dead_end}
    assert warning("no_road", named, helsinki, end="open") == ""
    assert "No road leads from the base Exit to any stop." in warning(
        "no_road", named, helsinki, depot="Exit"
    )
    named |= {"Entry": unreached}
    assert warning("no_road", named, helsinki).startswith(
        "No road leads from the base P0 to Entry, nor from Exit to the base P0."
    )
    result = lexitour.solve(lexitour.read(opened(named), roads=helsinki), time_limit=2)
    assert [own.name for own in result.partial.left_out] == ["Exit", "Entry"]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (sheet(random_places("monaco", 5001)), [], "at most 5,000 places, and there are 5,001"),
        ("Name,x,y\nA,1,2\nB,3,4\n", [], "--roads needs latitudes and longitudes"),
        (",A,B\nA,,1\nB,2,\n", [], "--roads needs latitudes and longitudes"),
        (sheet(SIGHTS), ["--minimise", "distanse"], "Did you mean 'distance'?"),
        (sheet(SIGHTS), ["--profile", "lorry"], "not one of car, bicycle, foot"),
        (sheet(SIGHTS), ["--speed", "30", "--shift", "8:00-9:00"], "the travel times are given"),
        (sheet(SIGHTS), ["--truncate", "1"], "cannot apply"),
        (sheet(SIGHTS), ["--depot", "Kasino"], "Did you mean 'Casino'?"),
    ],
    ids=range(8),
)
def test_bad_input_is_refused_before_any_request(content, options, cause, saved):
    with faulty_server(hang_up) as server:
        assert cause in refusal("solve", saved(content, "a.csv"), "--roads", server.url, *options)
    assert server.requests == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--minimise", "time"], "--minimise needs --roads"),
        (["--refresh-roads"], "--refresh-roads needs --roads"),
        (["--roads", "me:secret@127.0.0.1:1"], "expected the address of an OSRM server"),
        (["--roads", ""], "expected the address of an OSRM server"),
        (["--roads", "http://me:secret@127.0.0.1:1/a.osm.pbf"], "Download it"),
        (["--roads", "absent.osm.pbf"], "there is no file absent.osm.pbf"),
    ],
)
def test_a_source_that_cannot_serve_is_refused(options, cause, saved):
    message = refusal("solve", saved(sheet(SIGHTS), "a.csv"), *options)
    assert cause in message
    assert "secret" not in message
