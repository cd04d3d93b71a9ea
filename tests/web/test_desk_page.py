"""The desk in headless Chromium. Without one these skip, unless LEXITOUR_BROWSER demands it."""

import json

import numpy as np
import pytest

from tests.helpers.command_line import run
from tests.helpers.desk_server import TOKEN, desk_server
from tests.helpers.faulty_server import faulty_server, reply
from tests.helpers.hostile import NAMES, NOTE, SALESMEN, SHOWN
from tests.helpers.sheet_files import as_csv, as_xlsx

WIDTHS = {390: 844, 1366: 768, 1920: 1080}
# What sticks out of the window or out of its own box, unless it is in something that scrolls.
CLIPPED = """() => [...document.querySelectorAll("body *")].filter((own) => {
  if (!own.checkVisibility() || own.matches(".cells, .cells *, input, option")) return false;
  const { left, right } = own.getBoundingClientRect();
  const overflows = own.clientWidth && own.scrollWidth > own.clientWidth + 8;
  return left < 0 || right > innerWidth + 0.5 || overflows;
}).map((own) => own.outerHTML.slice(0, 80))"""


@pytest.fixture
def opened(browser, client):
    """Return a function that opens the desk. A fault or a foreign request fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    faults, foreign = [], []

    def open_desk(server=client, fragment=f"#token={TOKEN}"):
        page = context.new_page()
        page.foreign = foreign
        own = (server.address, "blob:")
        page.on("request", lambda sent: sent.url.startswith(own) or foreign.append(sent.url))
        page.on("console", lambda said: "status of 4" in said.text or faults.append(said.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.goto(f"{server.address}/{fragment}")
        return settled(page)

    yield open_desk
    context.close()
    assert faults == foreign == []


def settled(page):
    page.wait_for_selector("body[aria-busy=false]")
    return page


def choose_file(page, button, path):
    with page.expect_file_chooser() as chooser:
        page.click(button)
    chooser.value.set_files(path)
    page.wait_for_selector(f".file:has-text('{path.name}')")


def search(page, button="#solve"):
    page.click(button)
    settled(page).wait_for_selector("#replanning")
    settled(page)


def lists(page):
    cards = settled(page).locator(".route").all()
    return [card.locator(".name").all_text_contents() for card in cards]


def stop(page, name):
    return page.locator(".stop").filter(has=page.get_by_text(name, exact=True))


def assert_nothing_is_clipped(page):
    for width, height in WIDTHS.items():
        page.set_viewport_size({"width": width, "height": height})
        assert page.evaluate(CLIPPED) == [], width
    page.set_viewport_size({"width": 1366, "height": 768})


def on_a_map(size):
    points = np.random.default_rng(0).random((size, 2)).round(5)
    rows = [[f"Stop {at}", 52 + lat, lon] for at, (lat, lon) in enumerate(points.tolist())]
    return as_csv([["Name", "Lat", "Lon"], *rows])


def test_from_a_workbook_to_a_download_that_passes_check(opened, saved, tmp_path):
    arms = {"North": (1, 0), "East": (0, 1), "South": (-1, 0)}
    places = [
        [f"{arm} {step}", 52 + north * step / 50, east * step / 50, 2]
        for arm, (north, east) in arms.items()
        for step in (1, 2, 3)
    ]
    sheets = {
        "Shops": [["Shop", "Lat", "Lon", "Crates"], ["Depot", 52, 0, None], *places],
        "Team": [["Driver", "Stops"], *([f"Van {at}", "0 to 9"] for at in (1, 2, 3))],
    }
    workbook = saved(as_xlsx(sheets), "monday.xlsx")
    page = opened()
    assert "token" not in page.url
    assert_nothing_is_clipped(page)
    choose_file(page, "#welcome .drop", workbook)

    crates = page.get_by_label("Read Crates as")
    assert (page.get_by_label("Read Lat as").input_value(), crates.input_value()) == ("lat", "")
    crates.select_option(label="Load")
    settled(page).fill("[name=capacity]", "6")
    assert_nothing_is_clipped(page)
    search(page)
    assert "proved best" in page.inner_text("#verdict")
    first, cost = lists(page), page.inner_text("#cost")
    assert sorted(sorted(own) for own in first) == [
        [f"{arm} {step}" for step in (1, 2, 3)] for arm in sorted(arms)
    ]

    stop(page, first[0][0]).drag_to(stop(page, first[1][1]), target_position={"x": 60, "y": 3})
    moved = lists(page)
    assert moved == [first[0][1:], [first[1][0], first[0][0], *first[1][1:]], first[2]]
    assert page.inner_text("#cost") != cost
    assert "capacity" in page.inner_text("#findings")
    assert "a rule is broken" in page.inner_text("#last-move")
    assert_nothing_is_clipped(page)
    page.reload()
    assert lists(page) == moved
    page.keyboard.press("Control+z")
    assert (lists(page), page.inner_text("#cost"), page.inner_text("#findings")) == (
        first,
        cost,
        "",
    )

    page.click("#to-setup")
    page.fill("[name=capacity]", "10")
    page.keyboard.press("Enter")
    settled(page).click("#to-plan")
    stop(page, first[0][0]).click()
    for key in ("Shift+ArrowDown", "Shift+ArrowDown"):
        page.keyboard.press(key)
    assert lists(page)[0] == [*first[0][1:], first[0][0]]
    page.keyboard.press("Shift+ArrowRight")
    settled(page).keyboard.press("l")
    settled(page).locator(".absence").nth(2).check()
    assert "Absent: Van 3" in settled(page).inner_text("#verdict")
    search(page, "#replan")
    last = lists(page)
    assert (first[0][0] in last[1], last[2]) == (True, [])
    assert "changed hands" in page.inner_text("#findings")

    for name in ("Workbook", "Result"):
        page.click("#download")
        with page.expect_download() as download:
            page.click(f"#downloads button:has-text('{name}')")
        download.value.save_as(plan := tmp_path / download.value.suggested_filename)
        options = ("--columns", "demand=Crates", "--capacity", "10", "--json")
        outcome = run("check", workbook, plan, *options)
        assert outcome.status == 0, outcome.out
        assert [route["names"] for route in json.loads(outcome.out)["routes"]] == last


def test_a_message_offers_its_remedy(opened, saved):
    text = "Name,Lat,Lon,Slot\nDepot,52,0,\nMill,52.1,0,9-12\nQuay,,,\n"
    page = opened()
    choose_file(page, "#welcome .drop", saved(text, "visits.csv"))
    page.click(".notice.bad button:has-text('leave those out')")
    assert "a server that is started with --roads" in settled(page).inner_text("#notices")
    page.click(".notice button:has-text('Speed')")
    page.keyboard.type("30\n")
    assert settled(page).inner_text("#ready") == "1 stop on 1 route"
    assert page.locator(".notice.bad").count() == 0


def test_the_places_and_the_team_are_dropped_together(opened, examples_dir):
    page = opened()
    texts = {own: (examples_dir / "dispatch" / own).read_text() for own in ("team.csv", "jobs.csv")}
    dropped = page.evaluate_handle(
        """(texts) => {
          const dropped = new DataTransfer();
          for (const name in texts) dropped.items.add(new File([texts[name]], name));
          return dropped;
        }""",
        texts,
    )
    page.dispatch_event("#welcome", "drop", {"dataTransfer": dropped})
    for cell in ("Bakery", "Van 4"):
        page.get_by_role("cell", name=cell).wait_for()


def test_a_file_is_dropped_and_a_stop_is_dragged_on_the_map(opened):
    page = opened()
    dropped = page.evaluate_handle(
        """(text) => {
          const dropped = new DataTransfer();
          dropped.items.add(new File([text], "row.csv"));
          return dropped;
        }""",
        "Name,x,y\nDepot,0,0\nWest,-5,0\nEast,5,0\n",
    )
    page.dispatch_event("#welcome", "drop", {"dataTransfer": dropped})
    page.fill("[name=people]", "Rep A, Rep B")
    page.keyboard.press("Enter")
    settled(page).select_option("[name=stops]", "even")
    search(page)
    assert sorted(lists(page)) == [["East"], ["West"]]
    box = page.locator("#map canvas").bounding_box()
    # The two lie at the map's margins.
    y, west, east = box["y"] + box["height"] / 2, box["x"] + 58, box["x"] + box["width"] - 58
    page.mouse.move(west, y)
    page.mouse.down()
    page.mouse.move(east, y, steps=3)
    page.mouse.up()
    assert sorted(map(len, lists(page))) == [0, 2]
    assert page.inner_text("#chosen-name") == "West"


def test_names_stay_text(opened, saved):
    names = [*NAMES, "javascript:alert(1)"]
    rows = [[name, 50 + at % 3, at, NOTE] for at, name in enumerate(names)]
    page = opened()
    choose_file(
        page,
        "#welcome .drop",
        saved(as_csv([["name", "lat", "lon", "<u>street"], *rows]), "<i>.csv"),
    )
    choose_file(page, "#team-drop", saved(as_csv([["name"], *zip(SALESMEN)]), "<s>.csv"))
    assert NOTE[:30] in page.inner_text("#tables")
    search(page)
    assert sorted(name for own in lists(page) for name in own) == sorted([*SHOWN[1:], names[-1]])
    assert page.locator(".fold").all_text_contents() == SALESMEN
    stop(page, NAMES[1]).click()
    page.select_option("#give-to", "")
    assert NAMES[1] in settled(page).inner_text("#findings")
    assert page.inner_text("#chosen-address") == NOTE
    assert page.locator("main :is(img, script, u, i, s, r), a[href^=javascript]").count() == 0
    assert_nothing_is_clipped(page)


def test_a_large_search_is_watched_stopped_and_edited(opened, client):
    client.upload(on_a_map(5001))
    client.desk("PUT", "/settings", {"people": "4", "stops": "about even"})
    client.desk("PUT", "/search-settings", {"time_limit": 900})
    page = opened()
    page.click("#solve")
    page.wait_for_selector("#cost:has-text('km')")
    page.reload()
    page.wait_for_selector("#cost:has-text('km')")
    search(page, "#stop")
    assert "not proved best" in page.inner_text("#verdict")
    page.fill("#find", "stop 4321")
    page.keyboard.press("Enter")
    other = (int(page.input_value("#give-to")) + 1) % 4
    page.select_option("#give-to", str(other))
    assert "Stop 4321" in lists(page)[other]
    assert 4321 in client.desk("GET")["plan"]["routes"][other]["cities"]
    assert page.locator(".stop").count() <= 300


def test_the_page_asks_for_a_missing_token(opened, client):
    client.desk("POST", "/examples/deliveries")
    page = opened(fragment="")
    for token in ("wrong", TOKEN):
        assert "towns.csv" not in page.content()
        page.fill("[name=token]", token)
        page.keyboard.press("Enter")
        settled(page)
    assert "towns.csv" in page.inner_text("#files")


def test_streets_are_loaded_only_on_request(opened):
    with (
        faulty_server(reply(b"", status=404)) as tiles,
        desk_server(tiles=f"{tiles.url}/{{z}}/{{x}}/{{y}}.png") as server,
    ):
        page = opened(server)
        page.click("[data-example=home-care]")
        search(page)
        assert page.foreign == []
        page.check("#streets input")
        page.wait_for_selector("#map-note:has-text('cannot be loaded')")
        page.close()
        assert page.foreign
        assert all(own.startswith(tiles.url) for own in page.foreign)
        page.foreign.clear()
