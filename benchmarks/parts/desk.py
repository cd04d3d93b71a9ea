"""How soon `lexitour serve` answers: in the browser, and with many solves at once.

It needs the extras `web` and `browser`, and a Chromium.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from statistics import median
from typing import Any

import numpy as np
import urllib3

import lexitour
from benchmarks.bench import Bench
from benchmarks.report import Section, duration

# Stops, people, and whether the stops have slots.
DAYS = [(200, 6, False), (200, 12, True), (5000, 20, False)]
SEARCHES, MOVES, SOLVES = 5, 20, 20

# From a click or a key to the frame that shows the answer. The text is cleared to be set anew.
TIMED = """async ([act, id, wanted]) => {
  const shown = document.getElementById(id);
  const nextFrame = () => new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  shown.textContent = "";
  const began = performance.now();
  if (act.key) document.activeElement.dispatchEvent(new KeyboardEvent("keydown", act));
  else document.getElementById(act.click).click();
  while (!shown.textContent.includes(wanted)) await nextFrame();
  await nextFrame();
  return (performance.now() - began) / 1000;
}"""


def run(bench: Bench) -> Section:
    seconds = bench.measure("the desk", measure)
    section = Section("The desk")
    section.add_table(
        ["What", "Count", "Median", "Slowest"],
        (
            [what, str(len(each)), duration(median(each)), duration(max(each))]
            for what, each in seconds.items()
        ),
    )
    return section


class Server:
    def __init__(self, address: str) -> None:
        self.address = address
        self._base, _, token = address.partition("#token=")
        self._pool = urllib3.PoolManager(maxsize=SOLVES)
        self._headers = {"Authorization": f"Bearer {token}"}

    def ask(self, method: str, path: str, **body: Any) -> Any:
        reply = self._pool.request(method, f"{self._base}api/{path}", headers=self._headers, **body)
        if reply.status != 200:
            raise RuntimeError(reply.data.decode())
        return reply.json()


@contextmanager
def serving() -> Iterator[Server]:
    command = [sys.executable, "-m", "lexitour", "serve", "--port", "0", "--no-browser"]
    environment = os.environ | {"LEXITOUR_TOKEN": ""}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield Server(process.stdout.readline().split()[-1])
        finally:
            process.terminate()


def measure() -> dict[str, list[float]]:
    from playwright.sync_api import sync_playwright

    seconds = {}
    with serving() as server:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            for stops, people, has_slots in DAYS:
                server.ask("DELETE", "desk")
                server.ask("PUT", "desk/files/main", body=day(stops, has_slots).encode())
                clock = {"speed": "40", "service_time": "10"} if has_slots else {}
                settings = {"people": str(people), "stops": "about even", **clock}
                server.ask("PUT", "desk/settings", json=settings)
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(server.address)
                name = f"{stops:,} stops{' with slots' * has_slots}"
                seconds[f"First routes, {name}"] = [first_routes(page) for _ in range(SEARCHES)]
                seconds[f"A move, {name}"] = moves(page)
                page.close()
        seconds[f"A status request, with {SOLVES} solves sent at once"] = statuses(server)
    return seconds


def day(stops: int, has_slots: bool) -> str:
    random = np.random.default_rng(stops)
    rows = ["Name,Latitude,Longitude" + ",Slot" * has_slots]
    for at, (north, east) in enumerate(random.random((stops + 1, 2)) / 4):
        slot = random.choice(["8:00-12:00", "10:00-14:00", "13:00-17:00"]) if at else ""
        rows.append(f"Stop {at},{52 + north:.5f},{east:.5f}" + f",{slot}" * has_slots)
    return "\n".join(rows)


def first_routes(page: Any) -> float:
    page.click("#to-setup")
    seconds = page.evaluate(TIMED, [{"click": "solve"}, "cost", "km"])
    page.click("#stop")
    page.wait_for_selector("#replanning")
    page.wait_for_selector("body[aria-busy=false]")
    return seconds


def moves(page: Any) -> list[float]:
    """Each gives a stop to the next person, at the best place that the server finds."""
    page.fill("#find", "Stop 7")
    page.keyboard.press("Enter")
    page.click(".stop[aria-current]")
    keys = (
        ["ArrowLeft", "ArrowRight"]
        if page.input_value("#give-to") != "0"
        else ["ArrowRight", "ArrowLeft"]
    )
    acts = ({"key": key, "shiftKey": True, "bubbles": True} for key in keys * (MOVES // 2))
    return [page.evaluate(TIMED, [act, "last-move", "is stop"]) for act in acts]


def statuses(server: Server) -> list[float]:
    """Ask after each solve in turn, until all have ended with a plan that passes `check`."""
    team = [{"stops": [30, 50]}] * 5
    points = np.random.default_rng(0).integers(0, 1000, (SOLVES, 201, 2)).tolist()
    problems = [{"points": own, "salesmen": team} for own in points]
    seconds, results = [], {}
    with ThreadPoolExecutor(SOLVES) as pool:
        sent = [
            pool.submit(server.ask, "POST", "solves", json={"problem": own, "time_limit": 2})
            for own in problems
        ]
        while len(results) < SOLVES:
            for at in set(range(SOLVES)) - results.keys():
                path = f"solves/{sent[at].result()['id']}"
                began = time.perf_counter()
                status = server.ask("GET", path)
                seconds.append(time.perf_counter() - began)
                if status["state"] in ("done", "failed"):
                    results[at] = status["result"] if status["state"] == "done" else None
                time.sleep(0.01)
    for at, problem in enumerate(problems):
        if lexitour.check(lexitour.read(problem), results[at]).status != "feasible":
            raise RuntimeError(f"Solve {at} did not end with a valid plan.")
    return seconds
