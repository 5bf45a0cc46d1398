"""What shows as you type, in a real terminal."""

import re

import pytest

from tests.jack import MidiListener, jack_server
from tests.terminal import Terminal

pytestmark = pytest.mark.realtime


def styled(attribute, text):
    """Matches the text where it directly follows an escape code that turns this attribute on."""
    return re.compile(rf"\x1b\[(?:\d+;)*{attribute}m(?:\x1b\[[\d;]*m)*{re.escape(text)}")


def test_tab_completes_even_when_it_comes_with_the_text(terminal):
    terminal.enter("riff = C4q + D4q; 6 * 7")
    terminal.wait_for("42 : int")
    terminal.wait_until_idle()
    terminal.type("riff.transp\t(2)\n")
    terminal.wait_for("D4q + E4q : phrase")


def test_tab_goes_round_the_choices_and_explains_each(terminal):
    terminal.type("play C4 on p")
    terminal.wait_for("pad  pluck  piano")
    terminal.press("Tab", "Tab")
    terminal.wait_for("on pluck\n  pad  pluck  piano")
    terminal.wait_for("a plucked string")
    terminal.press("BTab")
    terminal.wait_for("on pad\n")


def test_the_call_at_the_cursor_shows_its_signature_and_help(terminal):
    terminal.type('midi("x", ')
    terminal.wait_for("target midi(string port, int channel=1)\n  A channel")
    terminal.wait_for(styled(4, "int channel"), styles=True)


def test_a_mistake_is_underlined_before_enter_and_not_once_it_is_mended(terminal):
    terminal.type("tempo 90 + fasst + 1")
    terminal.wait_for("'fasst' is not defined")
    terminal.wait_for(styled(4, "fasst"), styles=True)
    terminal.press(*["BSpace"] * 9, "2")
    terminal.wait_for("> tempo 90 + 2\n\n")


def test_the_matching_bracket_is_marked(terminal):
    terminal.type("[(1 + 2), 3]")
    terminal.wait_for(styled(7, "["), styles=True)


def test_f1_explains_the_call_and_keeps_the_line(terminal):
    terminal.type("hz(44")
    terminal.press("F1")
    terminal.wait_for("> :help hz\npitch hz(float hertz)")
    terminal.wait_until(lambda: terminal.input_line() == "> hz(44")


def test_the_tutorial_moves_on_as_its_steps_are_typed(terminal):
    terminal.enter(":tutorial")
    terminal.wait_for("[1/")
    terminal.enter("C4q + E4q + G4h")
    terminal.wait_for("[2/")
    terminal.enter(":tutorial stop")


def test_live_port_names_are_completed(tmp_path):
    with jack_server() as environment, Terminal(tmp_path, environment=environment) as terminal:
        with MidiListener(environment, "Minilogue"):
            terminal.type("play C4 on mini")
            terminal.wait_for('midi("Minilogue:in")')
            terminal.press("Tab")
            terminal.wait_until(lambda: terminal.input_line() == '> play C4 on midi("Minilogue:in")')
        terminal.press("C-c")
        terminal.enter("loop drone on saw = C3w")
        terminal.wait_for(re.compile(r"level ■+·* +load +\d+%"))
