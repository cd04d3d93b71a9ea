"""A shop's booking service: which delivery slots can a new customer have, and at what cost?"""

import json
from pathlib import Path

import lexitour

SLOTS = [("08:00", "09:00"), ("09:00", "10:00"), ("10:00", "11:00"), ("11:00", "12:00")]
# A speed divides the travel times. These are km, so 0.4 is 0.4 km a minute, or 24 km/h.
VANS = [
    lexitour.Salesman(name=name, capacity=25, speed=0.4, shift=("07:45", "13:00"))
    for name in ("Van 1", "Van 2")
]


def plan(orders: list[dict]) -> lexitour.Result:
    problem = lexitour.Problem(
        cities=["Shop", *(order["name"] for order in orders)],
        points=[(52.2053, 0.1218), *(order["at"] for order in orders)],
        metric="haversine",
        demands=[None, *(order["crates"] for order in orders)],
        windows=[None, *(order["slot"] for order in orders)],
        service_times=[None] + [15] * len(orders),
        time_unit="minutes",
        salesmen=VANS,
    )
    return lexitour.solve(problem, time_limit=2, threads=1)


def main() -> None:
    orders = json.loads(Path(__file__).with_name("orders.json").read_text())
    new = {"name": "New order", "at": (52.1689, 0.0608), "crates": 4}
    today, offers = plan(orders), []
    for slot in SLOTS:
        result = plan([*orders, new | {"slot": slot}])
        if result.routes:
            offers.append(result)
            answer = f"{result.cost - today.cost:.1f} km more"
        else:
            answer = "full" if result.status == "infeasible" else "not known in time"
        print(f"{'-'.join(slot)}  {answer}")

    booked = min(offers, key=lambda result: round(result.cost, 1))
    for route in booked.routes:
        if new["name"] in route.names:
            hour, minute = divmod(route.schedule.stops[route.names.index(new["name"])].begin, 60)
            print(f"Booked. The van comes at {hour:02.0f}:{int(minute):02}.")
    booked.save("bookings.html")


if __name__ == "__main__":
    main()
