"""Writes week.xlsx: 150 invented customers and five reps. Run it with Python, from any folder."""

import math
import random
from pathlib import Path

import xlsxwriter

HOMES = {
    "North": (52.62, -1.13),
    "East": (52.40, -0.72),
    "South": (52.14, -1.02),
    "West": (52.38, -1.56),
    "Central": (52.37, -1.20),
}
TRADES = ("Bakery", "Cafe", "Chemist", "Deli", "Garage", "Grocer", "Hotel", "Inn")
CLOSED = ("", "", "", "Mon", "Mon", "Wed", "Fri", "Mon, Tue", "Thu-Fri")


def customers(draw: random.Random) -> list[list[object]]:
    rows: list[list[object]] = [
        [
            *("Customer", "Latitude", "Longitude", "Priority", "Usual rep", "Closed"),
            *("Visit length (min)", "Revenue"),
        ]
    ]
    for number in range(1, 151):
        lat, lon = round(draw.uniform(52.05, 52.7), 4), round(draw.uniform(-1.7, -0.6), 4)
        # Territories have grown over the years, so the usual rep is not always the nearest.
        rep = min(HOMES, key=lambda own: math.dist(HOMES[own], (lat, lon)) + draw.uniform(0, 0.2))
        rows.append(
            [
                *(f"{draw.choice(TRADES)} {number}", lat, lon),
                draw.choices(("Must", "High", "Medium", "Low"), (1, 2, 4, 3))[0],
                "" if number % 15 == 0 else rep,
                draw.choice(CLOSED),
                draw.choice((40, 50, 60, 75)),
                100 * draw.randint(5, 90),
            ]
        )
    return rows


def team() -> list[list[object]]:
    rows: list[list[object]] = [["Rep", "Home latitude", "Home longitude", "Shift", "Speed"]]
    rows += [[name, *home, "9:00-16:00", 45] for name, home in HOMES.items()]
    return rows


def main() -> None:
    with xlsxwriter.Workbook(Path(__file__).with_name("week.xlsx")) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, rows in {"Customers": customers(random.Random(1)), "Team": team()}.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row, None if number else bold)
            sheet.freeze_panes(1, 1)
            sheet.autofit()


if __name__ == "__main__":
    main()
