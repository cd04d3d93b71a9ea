"""The page in headless Chromium. Without one these skip, unless LEXITOUR_BROWSER demands it."""

import os
import shutil

import numpy as np
import pytest
from hostile import NOTE, SALESMEN, SHOWN, hostile_result

import lexitour
from lexitour.report.styles import COLOURS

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


@pytest.fixture(scope="module")
def browser():
    give_up = pytest.fail if os.environ.get("LEXITOUR_BROWSER") else pytest.skip
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        give_up("Playwright is not installed")
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error:
            give_up("Chromium is not installed")
        yield chromium
        chromium.close()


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
    stops = page.locator("details").first.locator("tr:not(.base) bdi").all_inner_texts()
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


def test_one_list_is_printed_alone(opened, towns):
    page = opened(towns)
    page.evaluate("() => { window.print = () => {}; }")
    page.locator(".print").nth(1).click()
    page.emulate_media(media="print")
    assert page.locator("details:visible h2").all_inner_texts() == [" Van 2"]
    assert not page.is_visible("#map")


def test_text_stays_text(opened):
    page = opened(hostile_result(), viewport=PHONE)
    assert set(page.locator("td bdi").all_inner_texts()) == set(SHOWN)
    assert page.locator(".who bdi").all_inner_texts() == SALESMEN
    assert page.locator("td:last-child").first.inner_text() == NOTE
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
