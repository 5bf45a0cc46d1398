from repl.help import EXAMPLE_INDENT
from repl.tutorial import STEPS
from tests.stage import Stage


def test_typing_what_each_step_shows_leads_to_the_end_and_a_saved_take(folder):
    stage = Stage().type(":tutorial")
    for number in range(1, len(STEPS) + 1):
        advice = stage.told[-1]
        assert f"[{number}/{len(STEPS)}]" in advice
        assert max(map(len, advice.splitlines())) <= 80
        stage.type(advice.rpartition(EXAMPLE_INDENT)[2]).wait(2)
    assert not stage.errors
    assert not stage.console.tutorial.is_running
    assert ":replay" in stage.told[-1]
    (take,) = folder.glob("*.stretto")
    assert "loop bass" in take.read_text()


def test_a_mistake_or_a_detour_does_not_move_it_on_but_skipping_does():
    stage = Stage().type(":tutorial", "C4q + nothing", "1 + 1", ":help C4")
    assert not any("[2/" in message for message in stage.told)
    assert "[2/" in stage.type(":tutorial").told[-1]
