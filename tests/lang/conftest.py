import gc

import pytest


@pytest.fixture(scope="session")
def shared_home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(autouse=True)
def own_user_folders(shared_home, monkeypatch):
    """The languages write nothing there, and numbering a new folder for each test takes quadratic time."""
    monkeypatch.setenv("XDG_STATE_HOME", str(shared_home / "state"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(shared_home / "config"))


@pytest.fixture(autouse=True)
def rare_collections():
    """As in `stretto render`: looking for cycles among many notes would take most of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, 50, 1000)
    yield
    gc.set_threshold(*usual)
