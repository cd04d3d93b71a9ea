"""Real OSRM servers for Monaco and Helsinki. Without OSRM's programs or the maps, tests skip."""

import pytest

from lexitour.services.server import Patience
from tests.helpers.faulty_server import faulty_server
from tests.helpers.osrm_server import PROGRAMS, graph_in, osrm_server
from tests.helpers.roads import relay_to


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Each test starts with an empty cache, and does not pause between tries."""
    monkeypatch.setenv("LEXITOUR_CACHE", str(tmp_path / "my cache"))
    monkeypatch.setattr("lexitour.services.server.PATIENCE", Patience(pauses=(0,)))
    monkeypatch.setattr("lexitour.roads.server._PATIENCE_FOR_LINES", Patience(pauses=(0,)))
    return tmp_path / "my cache"


@pytest.fixture(scope="session")
def maps(data_dir):
    if not (PROGRAMS / "bin").is_dir():
        pytest.skip("OSRM is not installed: run .ci/install-osrm")
    if not (data_dir / "osm").is_dir():
        pytest.skip("the public data has no osm folder")
    return data_dir / "osm"


@pytest.fixture(scope="session")
def monaco_graph(maps, tmp_path_factory):
    return graph_in(tmp_path_factory.mktemp("monaco"), maps / "monaco.osm.pbf")


@pytest.fixture(scope="session")
def monaco(monaco_graph):
    with osrm_server(monaco_graph) as address:
        yield address


@pytest.fixture(scope="session")
def helsinki(maps, tmp_path_factory):
    graph = graph_in(tmp_path_factory.mktemp("helsinki"), maps / "helsinki.osm.pbf")
    with osrm_server(graph) as address:
        yield address


@pytest.fixture
def relay(monaco):
    """Monaco's server, behind one that notes the requests."""
    with faulty_server(relay_to(monaco)) as server:
        yield server
