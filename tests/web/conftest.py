import pytest

from tests.helpers.desk_server import desk_server


@pytest.fixture(scope="module")
def server():
    with desk_server() as client:
        yield client


@pytest.fixture
def client(server):
    server.clear()
    return server
