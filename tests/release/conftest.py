"""What the programs written against release 0.1.0 work on. They pass on that release too."""

import json

import numpy as np
import openpyxl
import pytest

FILES = {
    "places.csv": "name,x,y,demand\nA,0,0,0\nB,3,0,2\nC,3,4,2\nD,0,4,2\n",
    "team.csv": "name,stops\nAnn,2\nBob,1\n",
    "table.csv": ",A,B,C\nA,0,1,5\nB,1,0,2\nC,5,2,0\n",
    "globe.csv": "name,lat,lon\nA,50,4\nB,51,4\nC,51,5\n",
    "gaps.csv": ",A,B,C\nA,0,1,5\nB,,0,2\nC,5,2,0\n",
    "marks.csv": "name;x;y\nA;0;0\nB;1.500;0\n",
    "twice.csv": "name,x,y\nA,0,0\nB,3,0\nB,3,4\n",
    "bare.csv": "0,0\n3,0\n3,4\n",
    "odd.csv": "name,p,q\nA,0,0\nB,3,4\n",
    "no_plan.json": json.dumps({"costs": [[0, None], [None, 0]]}),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The current folder. `places.csv` is a rectangle with sides of 3 and 4."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "czech.csv").write_text("name,x,y\nPlzeň,0,0\nBřeclav,3,4\n", "cp1250")
    np.save("layers.npy", [np.full((3, 3), 1), np.full((3, 3), 5)])
    book = openpyxl.Workbook()
    for title, far in (("Near", 1), ("Far", 9)):
        sheet = book.create_sheet(title)
        for row in (["name", "x", "y"], ["A", 0, 0], ["B", far, 0]):
            sheet.append(row)
    book.save("book.xlsx")
    return tmp_path


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    from benchmarks.dask_processes import running

    with running(tmp_path_factory.mktemp("dask"), 1) as processes, processes.client() as client:
        client.wait_for_workers(1, timeout=120)
        yield client
