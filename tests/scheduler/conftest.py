import pytest

from tests.jack import jack_server


@pytest.fixture(scope="module")
def _server():
    with jack_server() as env:
        yield env


@pytest.fixture
def jack(_server, monkeypatch):
    """A JACK server, which the processes that the test starts will find."""
    for name, value in _server.items():
        monkeypatch.setenv(name, value)
    return _server
