import pytest

from tests.terminal import Terminal


@pytest.fixture(scope="session")
def shared_terminal(tmp_path_factory):
    with Terminal(tmp_path_factory.mktemp("prompt")) as terminal:
        terminal.enter("tempo 480")
        yield terminal


@pytest.fixture
def terminal(shared_terminal):
    """One prompt serves many tests, as starting it is slow. Each finds it silent, with a clear screen."""
    terminal = shared_terminal
    terminal.press("C-c")
    terminal.enter('hush; print("next")')
    terminal.wait_until(lambda: "\nnext\n" in terminal.screen() and " loop" not in terminal.status_bar())
    terminal.wait_until_idle()
    terminal.press("C-l")
    terminal.wait_until(lambda: terminal.screen().startswith(">\n"))
    return terminal
