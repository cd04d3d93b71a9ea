"""The page in headless Chromium. Without one these skip, unless LEXITOUR_BROWSER demands it."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from zipfile import ZipFile

import numpy as np
import pytest

import lexitour
from lexitour.report.history_chart import chart_of
from lexitour.report.styles import COLOURS
from tests.helpers.hostile import NAMES, NOTE, SALESMEN, SHOWN, hostile_result
from tests.helpers.real_teams import planned_week
from tests.helpers.working_days import crowded_day, deliveries, short_handed, two_vans

PHONE = {"width": 360, "height": 700}
PIXELS_OF = """colour => {
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const {data} = copy.getImageData(0, 0, canvas.width, canvas.height);
  const wanted = [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    count += wanted.every((part, channel) => Math.abs(data[at + channel] - part) < 12);
  return count;
}"""


@pytest.fixture
def opened(browser, tmp_path):
    """Return a function that opens a page. No request leaves, and any fault fails the test."""
    faults, contexts = [], []

    def open_page(result, **settings):
        path = tmp_path / "plan.html"
        path.write_text(result, "utf-8") if isinstance(result, str) else result.save(path)
        contexts.append(browser.new_context(offline=True, **settings))
        page = contexts[-1].new_page()
        page.requests = []
        page.on("request", lambda request: page.requests.append(request.url))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.goto(path.as_uri())
        page.requests.remove(path.as_uri())
        return drawn(page)

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="module")
def towns(examples_dir):
    return lexitour.solve(lexitour.read(examples_dir / "towns.csv", team=examples_dir / "team.csv"))


def drawn(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page


def spot_of(page, city):
    box = page.locator("#map").bounding_box()
    x, y = page.evaluate("city => [screenX(city), screenY(city)]", city)
    return box["x"] + x, box["y"] + y


def fits_the_width(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_it_is_whole_and_asks_for_nothing(opened, towns):
    page = opened(towns)
    assert "proved best" in page.inner_text("#status")
    stops = page.locator("details").first.locator("tr:not(.base) .name").all_inner_texts()
    assert stops == towns.routes[0].names
    assert page.requests == []


def test_a_switch_hides_one_route_and_its_list(opened, towns):
    page = opened(towns)
    assert all(page.evaluate(PIXELS_OF, colour) > 300 for colour in COLOURS[:3])
    page.get_by_role("checkbox", name="Van 2").uncheck()
    counts = [drawn(page).evaluate(PIXELS_OF, colour) for colour in COLOURS[:3]]
    assert [count > 0 for count in counts] == [True, False, True]
    assert page.locator("details:visible").count() == 2
    page.click("#show-all")
    assert drawn(page).evaluate(PIXELS_OF, COLOURS[1]) > 300


def test_zoom_keeps_the_city_under_the_pointer(opened, towns):
    page = opened(towns)
    city, depot = spot_of(page, 6), spot_of(page, 0)
    page.mouse.move(*city)
    assert page.inner_text("#tip b") == "Barcelona"
    page.mouse.wheel(0, -400)
    page.wait_for_function("() => view.scale > view.widest")
    assert spot_of(page, 6) == pytest.approx(city, abs=3)
    assert spot_of(page, 0)[0] < depot[0] - 100
    page.click("#zoom-fit")
    assert spot_of(page, 0) == pytest.approx(depot)


def test_streets_are_asked_for_only_once_switched_on(opened, towns):
    page = opened(towns)
    page.evaluate("() => { window.asked = []; Image = class { set src(to) { asked.push(to); } }; }")
    page.check("#streets")
    asked = drawn(page).evaluate("asked")
    # The tile with Madrid, at zoom 6.
    assert "https://tile.openstreetmap.org/6/31/24.png" in asked
    assert len(asked) < 50
    assert page.is_visible("#credit")
    assert "picture of its refusal" in page.inner_text("#tiles-from-disk:visible")


def test_a_served_page_asks_the_users_tile_server_and_no_other(browser, towns, tmp_path):
    asked = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append((self.path, self.headers["Referer"]))

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        origin = f"http://127.0.0.1:{server.server_port}"
        towns.save(tmp_path / "plan.html", tiles=origin + "/t/{z}/{x}/{y}.png?key=a&b")
        assert "openstreetmap.org" not in (tmp_path / "plan.html").read_text()
        with browser.new_page() as page:
            page.goto(f"{origin}/plan.html")
            policy = page.get_attribute("meta[http-equiv]", "content")
            page.check("#streets")
            page.wait_for_selector("#tiles-failed")
            page.wait_for_function("() => [...tiles.values()].every(tile => tile.complete)")
            assert not page.is_visible("#tiles-from-disk")
        server.shutdown()
    assert policy.endswith(f"img-src data: {origin}")
    assert ("/t/6/31/24.png?key=a&b", f"{origin}/") in asked


def test_one_list_is_printed_alone(opened, towns):
    page = opened(towns)
    page.evaluate("() => { window.print = () => {}; }")
    page.locator(".print").nth(1).click()
    page.emulate_media(media="print")
    assert page.locator("details:visible h2").all_inner_texts() == [" Van 2"]
    assert not page.is_visible("#map")


def test_text_stays_text(opened):
    page = opened(hostile_result(), viewport=PHONE)
    assert set(page.locator("td .name").all_inner_texts()) == set(SHOWN)
    assert page.locator(".who bdi").all_inner_texts() == SALESMEN
    assert page.locator("td small").first.inner_text() == f"+<u>note: {NOTE}"
    page.mouse.move(*spot_of(page, 1))
    assert page.inner_text("#tip b") == SHOWN[1]
    assert page.locator("img, u, .who i").count() == 0
    assert fits_the_width(page)


def test_a_tap_names_a_city_on_a_phone(opened, towns):
    page = opened(towns, viewport=PHONE, has_touch=True, is_mobile=True)
    page.touchscreen.tap(*spot_of(page, 6))
    assert page.inner_text("#tip b") == "Barcelona"
    assert page.locator("#map").bounding_box()["width"] > 320
    assert fits_the_width(page)


def test_ten_thousand_cities(opened):
    points = np.random.default_rng(0).random((10_000, 2))
    result = lexitour.solve(
        lexitour.Problem(points=points, salesmen=20, stops="even"), time_limit=0
    )
    page = opened(result)
    for _ in range(4):
        page.click("#zoom-in")
    city = drawn(page).evaluate("citiesInView.find(city => Math.abs(screenX(city) - 300) < 200)")
    page.mouse.move(*spot_of(page, city))
    assert page.inner_text("#tip b") == str(city)
    page.locator("summary h2").last.click()
    assert page.locator("details").last.locator("tbody tr").last.is_visible()


def test_a_search_in_which_nothing_changes_has_no_chart():
    steps = [(0.1, None, 5), (0.2, 5, 5), (0.3, 5, 5)]
    history = [lexitour.Progress(seconds=at, cost=cost, bound=bound) for at, cost, bound in steps]
    assert chart_of(history) is None
    assert chart_of([lexitour.Progress(seconds=0, cost=6, bound=None), *history]) is not None


def test_the_plan_falls_and_the_bound_rises(opened):
    problem = lexitour.Problem(points=np.random.default_rng(0).random((300, 2)), salesmen=3)
    page = opened(lexitour.solve(problem, threads=1, work_limit=0.3, time_limit=None))
    plan, bound = (page.locator(f"#history .{line}").bounding_box() for line in ("plan", "bound"))
    assert plan["width"] > 50
    assert plan["y"] < bound["y"]


def test_a_bare_table_and_no_plan(opened):
    page = opened(lexitour.solve(lexitour.Problem([[0, None], [None, 0]])))
    assert "No plan exists" in page.inner_text("#status")
    assert "This is no map" in page.inner_text("figcaption")


def test_the_view_in_a_notebook(opened, towns):
    page = opened(f'<meta charset="utf-8"><link rel="icon" href="data:,">{towns._repr_html_()}')
    assert "proved best" in page.frame_locator("iframe").locator("#status").inner_text()


@pytest.fixture(scope="module")
def day():
    return two_vans()


def hours_of(page, bar):
    """Read where a bar begins and ends off the axis, as a person would."""
    ticks = page.locator("#ticks span:visible").all()[:2]
    (x0, x1), (h0, h1) = (
        [tick.bounding_box()["x"] for tick in ticks],
        [int(tick.inner_text()[:2]) for tick in ticks],
    )
    box = bar.evaluate("bar => bar.getBoundingClientRect().toJSON()")
    return [h0 + (x - x0) * (h1 - h0) / (x1 - x0) for x in (box["left"], box["right"])]


def test_the_timeline_has_each_bar_at_its_time(opened, day):
    page = opened(day)
    ann, bob, cy = page.locator(".day").all()
    expected = {"shift": [8, 16], "travel": [8 + 40 / 60, 12], "wait": [9 + 35 / 60, 11.5]}
    expected |= {"service": [9, 11 + 40 / 60], "break": [10.5, 11]}
    for kind, hours in expected.items():
        assert hours_of(page, ann.locator(f"path.{kind}")) == pytest.approx(hours, abs=0.05)
    assert hours_of(page, bob.locator("path.service")) == pytest.approx([23.5, 24.25], abs=0.05)
    assert "23:10-00:35 +1d" in bob.inner_text()
    assert "stays home" in cy.inner_text()
    assert "00:00 +1d" in page.locator("#ticks span").all_inner_texts()
    assert page.requests == []


def test_the_lists_have_the_times(opened, day):
    rows = opened(day).locator("details").first.locator("tr")
    assert [row.locator(".time").all_inner_texts() for row in rows.all()] == [
        ["Slot", "Arrive", "Wait", "Service", "Break"],
        ["", "", "", "leave 08:40", ""],
        ["08:30-09:00", "09:00", "", "09:00-09:15", ""],
        ["11:30-12:00", "09:35", "1h25m", "11:30-11:40", "10:30-11:00"],
        ["", "12:00", "", "", ""],
    ]


def is_ringed(page, city):
    return drawn(page).evaluate(
        """city => [[11, 0], [-11, 0], [0, 11], [0, -11]].every(([x, y]) => {
          const copy = new OffscreenCanvas(1, 1).getContext("2d");
          copy.drawImage(canvas, -Math.round(screenX(city) + x), -Math.round(screenY(city) + y));
          return Math.max(...copy.getImageData(0, 0, 1, 1).data.slice(0, 3)) < 130;
        })""",
        city,
    )


def test_the_timeline_and_the_map_follow_each_other(opened, day):
    page = opened(day)
    assert not is_ringed(page, 3)
    page.locator(".day").nth(1).locator("path.service").hover(force=True)
    assert page.inner_text("#readout").startswith("Hull (Bob, stop 1 of 1)")
    assert is_ringed(page, 3)
    page.mouse.move(*spot_of(page, 2))
    assert "wait 1h25m" in page.inner_text("#readout")
    assert not is_ringed(page, 3)
    ann = page.locator(".day").first
    assert hours_of(page, ann.locator("#chosen")) == pytest.approx([9.58, 11.67], abs=0.05)
    assert hours_of(page, ann.locator(".slot")) == pytest.approx([11.5, 12], abs=0.05)
    page.get_by_role("checkbox", name="Ann").uncheck()
    assert page.locator(".day:visible bdi").all_inner_texts() == ["Bob", "Cy"]
    assert page.locator("#chosen").count() == 0


def test_the_timeline_by_keyboard(opened, day):
    page = opened(day)
    for _ in range(4):
        page.click("#zoom-in")
    page.focus("#time-in")
    page.keyboard.press("Tab")
    steps = [("ArrowRight", 0), ("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("End", 0)]
    for key, city in [*steps, ("ArrowDown", 0), ("ArrowDown", 0), ("ArrowRight", 3), ("+", 3)]:
        page.keyboard.press(key)
        assert page.inner_text("#readout b") == ["Depot", "Ely", "Diss", "Hull"][city]
        assert is_ringed(page, city)
    assert page.evaluate("days.scrollLeft") > 100
    page.keyboard.press("Escape")
    assert not is_ringed(page, 3)


def test_the_timeline_on_a_phone_keeps_text_as_text(opened):
    page = opened(two_vans(cities=NAMES[:4]), viewport=PHONE, has_touch=True, is_mobile=True)
    page.touchscreen.tap(*spot_of(page, 1))
    assert page.inner_text("#readout b") == SHOWN[1]
    page.locator(".day").nth(1).locator("path.service").tap(force=True)
    assert page.inner_text("#readout b") == SHOWN[3]
    assert fits_the_width(page)


def test_the_timeline_of_five_thousand_stops(opened):
    result = crowded_day(5000, 100)
    page = opened(result)
    assert page.locator("#timeline *").count() < 2000
    page.focus("#days")
    for key in ["Home", "ArrowDown", "ArrowDown", "End", "ArrowLeft"]:
        page.keyboard.press(key)
    assert page.inner_text("#readout b") == result.routes[2].names[-1]


def test_a_partial_plan_is_marked(opened):
    result = short_handed(cities=["Depot", "Ely", "Diss", NAMES[1]])
    page = opened(result)
    assert "No plan exists" in page.inner_text("#status")
    assert "not a full plan, and not proved best" in page.inner_text("#partial")
    assert result.partial.left_out[0].reason in page.inner_text("#left-out li")
    assert page.locator(".day").count() == 3
    assert page.evaluate(PIXELS_OF, "#b3261e") > 10
    page.mouse.move(*spot_of(page, 3))
    assert result.partial.left_out[0].reason in page.inner_text("#tip")


def test_the_timeline_in_a_notebook(opened, day):
    page = opened(f'<meta charset="utf-8"><link rel="icon" href="data:,">{day._repr_html_()}')
    frame = page.frame_locator("iframe")
    frame.locator("#days").press("Home")
    assert "leave 08:40" in frame.locator("#readout").inner_text()


def test_the_map_numbers_the_stops(opened):
    page = opened(deliveries())
    written = page.evaluate(
        """() => {
          const texts = [];
          pen.fillText = (text, x, y) => texts.push([text, Math.round(y - 3.5)]);
          draw();
          return texts.filter(([text]) => typeof text === "number");
        }"""
    )
    rows = page.evaluate("[1, 2, 3].map(city => Math.round(screenY(city)))")
    assert written == [[1, rows[0]], [2, rows[1]], [1, rows[2]]]


@pytest.mark.parametrize("width", [390, 820, 1366, 1920])
def test_the_lists_fit_with_the_slot_once_and_units(opened, width):
    page = opened(deliveries(), viewport={"width": width, "height": 800})
    assert page.locator("details").first.locator("th").all_text_contents() == [
        *("Stop", "Name", "Slot", "Arrive", "Service", "Leg (km)", "So far (km)")
    ]
    assert "Slot:" not in page.inner_text("#lists")
    assert "Corner Shop (3 Quay Side)" in page.inner_text("#lists")
    assert page.evaluate(
        """[...document.querySelectorAll("td")].every(cell =>
          cell.getBoundingClientRect().right
            <= cell.closest("details").getBoundingClientRect().right)"""
    )
    assert fits_the_width(page)


def test_a_handout_fits_a_phone_and_asks_for_nothing(opened, tmp_path):
    hostile_result().save(tmp_path / "handouts.zip")
    with ZipFile(tmp_path / "handouts.zip") as archive:
        page = opened(archive.read(archive.namelist()[0]).decode(), viewport=PHONE)
    assert page.inner_text("h1") == SALESMEN[0]
    assert page.get_by_role("link", name="Navigate").first.bounding_box()["height"] >= 44
    assert fits_the_width(page)
    assert page.requests == []


def test_a_week_is_grouped_by_person_and_shown_by_day(opened):
    page = opened(planned_week(), viewport=PHONE)
    assert page.locator("dd").all_inner_texts()[:4] == ["347", "40 km", "300 EUR", "7 EUR"]
    assert page.locator(".week > h2").first.inner_text().startswith("North 3 stops, 40 km, Weight")
    assert page.inner_text("#skipped p >> nth=0") == "Priority 2: Rye"
    page.focus("#days")
    page.keyboard.press("Home")
    assert page.inner_text("#readout").startswith("Ely (North Mon, stop 1 of 2): slot 09:00")
    page.keyboard.press("ArrowDown")
    assert "North Tue" in page.inner_text("#readout")
    page.get_by_role("button", name="Tue").click()
    shown = page.locator("details[data-route]:visible h2 bdi, .day:visible bdi")
    assert shown.all_inner_texts() == ["North Tue", "South Tue"] * 2
    page.locator(".all-days").first.click()
    assert shown.all_inner_texts() == ["South Tue"] * 2
    assert fits_the_width(page)
