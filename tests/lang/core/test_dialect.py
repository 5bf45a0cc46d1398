"""C♭, E-CATZ and C-Major at the prompt, and imported into Stretto."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from quicktions import Fraction

from lang.check.scope import Scope
from lang.check.unit import check_unit
from lang.core.commands import Play, Shown
from lang.core.compiler import compile_actions
from lang.core.language import Reading
from lang.core.playing import voices_of
from lang.core.runtime import Evaluation
from lang.ecatz.notes import in_turn, notes_of
from lang.errors import ProgramError, UnfinishedError
from lang.languages import language_named
from lang.music.event import Event
from lang.music.meter import Tempo
from lang.music.phrase import Phrase
from lang.music.pitch import Pitch
from lang.music.setting import Setting
from lang.source import Position, Source
from tests.programs import MemoryHost, error_of, run


def typed(name, *inputs):
    """The commands of the last input."""
    language, scope, host = language_named(name), Scope(), MemoryHost()
    slots, cells = {}, {}
    for text in inputs:
        source = Source("prompt", text)
        statements = language.read(source, Reading(host, interactive=True, memory=scope.memory))
        unit = check_unit(statements, language, scope, host, interactive=True, shows_values=True)
        scope, now = unit.scope, Evaluation(host, len, Setting(), slots, cells)
        with now.active():
            compile_actions(unit.actions, Position(source, 0))()
    return now.commands


@pytest.mark.parametrize(
    ("name", "inputs", "shown"),
    [
        ("cflat", ["_DEFAULT_BEATS_ 1", "measure m", "m (: no semicolon :)"], ("[(R 0 q)]", "measure")),
        ("cflat", ["def int f(int n) { return n * 2; }", "int i = 2", "i++", "f(i)"], ("6", "int")),
        ("ecatz", ["int[] a = [1]", "int[] b = a;", "b[0] = 2", "a // shared"], ("[2]", "int[]")),
        (
            "ecatz",
            ["int i = 1", "for (int i = 0; i < 2; i++) { }", "Note i = d4", "i"],
            ("Note(d4, qr, 128)", "Note"),
        ),
        (
            "cmajor",
            ["SET_KEY($D3)", "int i", "i++", "phrase p = [(MI, i / 4)]", "p"],
            ("[($F#3, (1,4))]", "phrase"),
        ),
    ],
)
def test_inputs_build_on_each_other(name, inputs, shown):
    (command,) = typed(name, *inputs)
    assert isinstance(command, Shown)
    assert (command.text, command.type_name) == shown


def test_an_assignment_shows_nothing():
    assert typed("cmajor", "int i", "i = 2") == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *[
            ("cflat", text)
            for text in ("def void f()", "if (true)", "int i =", "play([(C 0 q),", "(: so", "do {}")
        ],
        *[("ecatz", text) for text in ("def int f() {", "while (true)", "1 +", "/* so")],
        *[("cmajor", text) for text in ("int f(int a)", "pitch[] p = DO ++", "for (;;) {", "$C4 ^")],
    ],
)
def test_unfinished_input_asks_for_more(name, text):
    with pytest.raises(UnfinishedError):
        typed(name, text)


@pytest.mark.parametrize(
    ("name", "text", "tempos"),
    [
        ("cflat", "play((C 0 q))", []),
        ("cflat", "bplay((C 0 q), 80)", [Tempo(80), Tempo.RESUME]),
        ("ecatz", 'write([c4], 70, "x.mid")', [Tempo(70), Tempo.RESUME]),
        ("cmajor", "play([($C4, (1,4))])", []),
    ],
)
def test_the_prompt_imposes_only_a_stated_tempo(name, text, tempos):
    play = next(command for command in typed(name, text) if isinstance(command, Play))
    assert [marking.change for marking in play.markings] == tempos


LIBRARIES = {
    "./x.cflat": """
        def measure same(measure m) { return m; }
        def note lift(note n, int octaves) { n.setOct(n.getOct() + octaves); return n; }
        def float tenth() { return 0.1; }
    """,
    "./x.ecatz": """
        def Sequence same(Sequence s) { return s; }
        def Note lift(Note n, int octaves) { n.m += 12 * octaves; return n; }
        def Harmony triad(Pitch root) { return [root, new Note(root.m + 4), new Note(root.m + 7)]; }
    """,
    "./x.cmaj": """
        score same(score s) { return s; }
        note lift(note n, int octaves) { return (n[0] + 12 * octaves, n[1]); }
        phrase twice(phrase p) { SET_KEY($D4); return p ** 2; }
    """,
}


def with_library(ending, text):
    return run(f'import "x.{ending}" as x\n{text}', host=MemoryHost(LIBRARIES))


@pytest.mark.parametrize("ending", ["cflat", "ecatz", "cmaj"])
def test_music_goes_there_and_back(ending):
    music = "Re + ((C4h & Eb4q) + Rq + F#4e & G2h.)"
    assert with_library(ending, f"play x.same({music}) + x.lift(A4e, 1)").notes == (
        run(f"play {music} + A5e").notes
    )


def test_other_values_cross():
    assert with_library("cflat", "print(x.tenth())").lines == ["0.1"]
    assert with_library("ecatz", "play x.triad(D4)").pitches == [62, 66, 69]
    assert with_library("cmaj", "loop a = x.twice(C4h)\nat 2 { end }").pitches == [60, 60]


@pytest.mark.parametrize(
    ("ending", "call", "message"),
    [
        ("cflat", "x.lift(C4q, 40000)", "32,767"),
        ("cflat", "x.lift(hz(432.0), 0)", "between them"),
        ("ecatz", "x.triad(hz(432.0))", "between them"),
        ("cmaj", "x.twice(C4h & (Rq + E4h))", "overlaps"),
    ],
)
def test_what_a_dialect_cannot_hold_is_refused(ending, call, message):
    assert message in error_of(f'import "x.{ending}" as x\n{call}', host=MemoryHost(LIBRARIES)).message


_EIGHTHS = st.integers(0, 12).map(lambda count: Fraction(count, 8))
_EVENTS = st.tuples(_EIGHTHS, _EIGHTHS.filter(bool), st.integers(60, 64).map(Pitch)).map(
    lambda parts: Event(*parts)
)


def _notes(events):
    return sorted((event.start, event.length, event.sound) for event in events)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(_EVENTS, max_size=8), st.booleans())
def test_taking_music_apart_loses_no_note(events, with_chords):
    music, found = Phrase(events, Fraction(3)), []
    for voice in voices_of(music, with_chords=with_chords):
        time = 0
        for step in voice:
            found += [event._replace(start=time, length=step.length) for event in step.events]
            time += step.length
    assert _notes(found) == _notes(in_turn(notes_of(music)).events) == _notes(events)
    assert in_turn(notes_of(music)).length == 3


_WORDS = {
    "cflat": 'int note measure x m ( ) [ ] , ; = == + - ++ . C B- R 0 1.5 q q. "a" play setSize setNote none { }',
    "ecatz": "int Note Sequence void new x ( ) [ ] : , ; = == + * ++ >> . m c4 qr 0 1.5 'a' print def return { }",
    "cmajor": "int note phrase void x ( ) [ ] , ; = == + - / ** ++ ^ . length $C $R DO 0 2 play SET_KEY return { }",
}


@pytest.mark.parametrize("name", _WORDS)
@settings(derandomize=True, max_examples=150, deadline=None)
@given(data=st.data())
def test_any_jumble_runs_or_is_refused_in_words(name, data):
    text = " ".join(data.draw(st.lists(st.sampled_from(_WORDS[name].split()), max_size=7)))
    try:
        typed(name, text)
    except ProgramError as error:
        assert error.message
    except ZeroDivisionError:
        assert "0" in text
