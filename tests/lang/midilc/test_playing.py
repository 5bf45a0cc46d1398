import pytest

from lang.core.language import Reading
from lang.errors import UnfinishedError
from lang.languages import language_named
from lang.source import Source
from tests.programs import MemoryHost, error_of, run, shown

LIBRARY = """
echo(music, up) { return (music as Sequence) + (music .+ up); }
Number size(music) { return music.length; }
Number wrong() { return C; }
"""


def played(body):
    return run(f"main() {{ {body} }}", "midilc")


def controls(body, name):
    by_pitch = sorted((each.event.sound, each.event.controls.get(name)) for _, each in played(body).sounds)
    return [value for _, value in by_pitch]


def typed(*inputs):
    return "".join(f"lang midilc {{\n| {each}\n}}\n" for each in inputs)


@pytest.mark.parametrize(
    ("body", "notes"),
    [
        ("play(new_sequence() + Ce + R + new_chord(Dh, F));", [(0, 0.5, 60), (1.5, 2, 62), (1.5, 2, 65)]),
        ("play(Cw); play(64);", [(0, 1, 64), (0, 4, 60)]),
        ("Sequence s = Cw as Sequence; s.current = 2; play(s + E);", [(0, 4, 60), (0.5, 1, 64)]),
        ("play(0 as Sequence);", []),
    ],
)
def test_notes(body, notes):
    assert played(body).notes == notes


@pytest.mark.parametrize(
    ("body", "name", "values"),
    [
        ("play(C);", "velocity", [90]),
        ("play(C); play(D);", "voice", ["voice 1", "voice 2"]),
        ("play(C);", "program", [None]),
        ('set_instrument("cello"); play(C); set_instrument("73"); play(D);', "program", [42, 73]),
        ('play(C); set_instrument("Voice Oohs");', "program", [53]),
    ],
)
def test_controls(body, name, values):
    assert controls(body, name) == values


@pytest.mark.parametrize(("body", "tempo"), [("play(C);", 120), ("play(C); set_tempo(66);", 66)])
def test_tempo(body, tempo):
    assert played(body).bars[0].tempos[0][1] == tempo


def test_pitches_keep_their_letters():
    assert [str(each.event.sound) for _, each in played("play(new_chord(Gb, F#5));").sounds] == ["Gb4", "F#5"]


@pytest.mark.parametrize(
    ("inputs", "text"),
    [
        (["C .+ 4"], "E4q"),
        (["up(n) { return n .+ 12; }", "Note n = Ge", "up(n)"], "G5e"),
        (["Number i", "while (i < 3) i = i + 1", "i == 3"], "1"),
    ],
)
def test_shown_at_the_prompt(inputs, text):
    assert shown(typed(*inputs)) == text


def test_the_prompt_keeps_the_tempo_and_the_instrument():
    result = run("tempo 90\n" + typed('set_instrument("Oboe")', "play(C)"))
    assert (result.sounds[0][1].event.controls["program"], result.bars[0].tempos[-1][1]) == (68, 90)


@pytest.mark.parametrize("text", ["f() {", "if (1)", "C +", "play(", "/* a"])
def test_unfinished(text):
    with pytest.raises(UnfinishedError):
        language_named("midilc").read(Source("typed", text), Reading(MemoryHost(), True, {}))


@pytest.mark.parametrize(
    ("call", "text"),
    [
        ("echo(C4e, 2)", "C4e + D4e"),
        ("echo(Rq + C4h + Rq, 12)", "Rq + C4h + Rh + C5h + Rq"),
        ("size(C4q & E4q & G4q) + 1", "4"),
        ("size(C4q + Rq + (E4q & G4q))", "3"),
    ],
)
def test_called_from_stretto(call, text):
    assert shown(f'import "lib.m" as m\nm.{call}', MemoryHost({"./lib.m": LIBRARY})) == text


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("echo(C4t, 1)", "sixteenths"),
        ("echo(hz(450.0), 1)", "pitches of a keyboard"),
        ("echo(C4q, 9999999999)", "32 bits"),
        ("wrong()", "must be a Number, not a Note"),
    ],
)
def test_values_that_cannot_cross(call, message):
    assert (
        message in error_of(f'import "lib.m" as m\nm.{call}', host=MemoryHost({"./lib.m": LIBRARY})).message
    )
