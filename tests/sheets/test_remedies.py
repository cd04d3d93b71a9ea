"""Each option that a message offers works as it is printed, and loses no place."""

import json
import re
import shlex

import pytest
from helpers.command_line import run
from helpers.sheet_files import lines

THREE = "name,lat,lon / A,52.1,1.2 / B,52.3,1.1 / C,52.2,1.5"
TABLE = ",A,B,C / A,0,1,2 / B,1,0,4 / C,2,4,0"
ENDS = [{"location": [at, 40]} for at in range(3)]
REPLY = json.dumps(
    {"durations": [[0, 1, 2], [1, 0, 4], [2, 4, 0]], "sources": ENDS, "destinations": ENDS}
)
_VALUE = r'(?:"[^"]*"|[\w=-]|,(?=\w))+'
_OFFER = re.compile(rf"--(?:columns|layout|metric|depot|repeats(?! first)|decimal) {_VALUE}")


def beside(column, *cells):
    rows = THREE.split(" / ")
    return " / ".join(f"{row},{cell}" for row, cell in zip(rows, [column, *cells], strict=True))


@pytest.mark.parametrize(
    ("main", "others"),
    [
        ("A,52.1,1.2 / B,52.3,1.1 / C,52.2,1.5", {}),
        ("A,52.101,1.204,3.125 / B,52.302,1.101,4.125 / C,52.203,1.506,5.125", {}),
        ("name,lat,Other / A,52.1,1 / B,52.3,2 / C,52.2,4", {}),
        ("name,First,Second / A,52,1 / B,51,2 / C,50,4", {}),
        ('name,P 1,P 2 / A,"1.5, 2.5","1.5, 2.5" / B,"3.5, 2.5","1.5, 2.5" / C,"2.5, 4.5",', {}),
        ("name,x,y / A,10.4529,63.4535 / B,10.3934,63.4071 / C,10.4935,63.4425", {}),
        ("id,x,y / 4,0,0 / 4,1,5 / 7,4,2", {}),
        ("Town,Label 2,x,y / A,P,0,0 / A,Q,1,5 / A,Q,4,2", {}),
        (beside("Load,Demand", "0,0", "1,2", "3,4"), {}),
        (beside("Depot", "x", "x", ""), {}),
        (beside("Is hub", "no", "yes", "no"), {}),
        (beside("Demand", "3", "1", "2"), {}),
        (beside("Service (min)", "0", "10", "20"), {}),
        (beside("Visit length (min)", "0", "10", "20"), {}),
        (beside("Ready time,Due time", "0,90", "10,50", "20,60"), {}),
        (beside("Quantity", "0", "1", "2"), {"capacity": "9"}),
        (THREE, {"team": "name,Max load / Van,9"}),
        (THREE, {"team": "name,Max hours / Van,9"}),
        (THREE, {"team": "name,Shift start / Van,08:00"}),
        (THREE, {"team": "name,Skills / Van,gas"}),
        (THREE.replace("A", "Depot"), {"team": "name,start / Van,B"}),
        (beside("Demand (kg)", "0", "1", "2"), {"team": "name,Capacity (m3) / Van,9"}),
        (TABLE, {"places": beside("Service (min)", "0", "10", "20")}),
        (TABLE, {"team": "name,Max hours / Van,9"}),
        (REPLY, {"places": THREE}),
        (",A,B,C,Extra fee / A,0,1,2,5 / B,1,0,4,5 / C,2,4,0,5", {}),
        (",A,B,C / A,0,1,2 / B,1,0,4 / See,2,4,0", {}),
        ("id,1,2,1 / 1,0,1,2 / 2,1,0,4 / 1,2,4,0", {}),
        ("from,to,Road km,Time min / A,B,1,2 / A,C,2,3 / B,C,4,5", {}),
        ("from,to,cost,salesman,facility / A,B,1,Al,Bus / A,C,2,Al,Bus / B,C,4,Al,Bus", {}),
        ("From site,To site,From zone,To zone,km / A,B,P,Q,1 / A,C,Q,R,2 / B,C,P,R,4", {}),
        ("name,lat,lon,note / A,52,1,2 / B,51,2,x / C,50,4,y", {}),
        (THREE, {"team": "Wer,Wieviel / Al,2"}),
    ],
)
def test_the_offered_options(saved, main, others):
    command = ["solve", saved(lines(main), "main"), "--json", "--strict"]
    for key in others:
        command += [
            f"--{key}",
            others[key] if key == "capacity" else saved(lines(others[key]), key),
        ]
    status, _, message = run(*command)
    offers = [own for own in _OFFER.findall(message) if "COLUMN" not in own]
    assert (status, bool(offers)) == (2, True)
    for offer in offers:
        status, out, err = run(*command, *shlex.split(offer))
        assert status == 0, f"{offer}: {err}"
        assert sum(len(route["cities"]) for route in json.loads(out)["routes"]) == 2, offer
