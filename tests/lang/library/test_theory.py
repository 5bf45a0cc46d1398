"""Pitch, scales, chords and tunings, as programs use them."""

import pytest

from lang.music.event import Message
from lang.music.harmony import HARMONY_WORDS, is_harmony_word
from lang.music.key import Key
from lang.music.pitch import Pitch
from tests.programs import MemoryHost, error_of, run, shown

CHORDS = [
    ("C major", "F#m7", "F#4 A4 C#5 E5"),
    ("C major", "Bbmaj9", "Bb4 D5 F5 A5 C6"),
    ("C major", "Cdim7", "C4 Eb4 Gb4 Bbb4"),
    ("C major", "G7#9", "G4 B4 D5 F5 A#5"),
    ("C major", "Dm7b5", "D4 F4 Ab4 C5"),
    ("C major", "C/E", "E3 C4 E4 G4"),
    ("C major", "Am/G", "G4 A4 C5 E5"),
    ("C major", "C6/9", "C4 E4 G4 A4 D5"),
    ("C major", "ii7", "D4 F4 A4 C5"),
    ("C major", "V7/V", "D4 F#4 A4 C5"),
    ("C major", "V/ii", "A3 C#4 E4"),
    ("C major", "bVII", "Bb4 D5 F5"),
    ("C minor", "bVII", "Bb4 D5 F5"),
    ("C minor", "VII", "Bb4 D5 F5"),
    ("C minor", "viio7", "B4 D5 F5 Ab5"),
    ("C minor", "V", "G4 B4 D5"),
    ("D3 dorian", "IV7", "G3 B3 D4 F4"),
    ("A3 blues", "iv", "D4 F4 A4"),
    ("F# major", "I", "F#4 A#4 C#5"),
    ("Gb major", "I", "Gb4 Bb4 Db5"),
]

VALUES = [
    ("C4 + 7", "G4"),
    ("E4 - 12", "E3"),
    ("G4 - C4", "7.0"),
    ("(C4q & E4q) - 1", "B3q & Eb4q"),
    ("`c4 bd 2` + 2", "`d4 bd f#4`"),
    ("(C4h + C4h).transpose(`0 5`)", "C4h + F4h"),
    ("`c4 c4`.transpose(`~ 5`)", "`c4 f4`"),
    ("`c4 bd`.transpose(`0,7`)", "`[c4,g4] bd`"),
    ("`0`.octave(`<0 -1>`)", "`<c4 c3>`"),
    ("key D dorian; [0, 2, 5, 7, -1].map(degree)", "[D4, F4, B4, D5, C4]"),
    ("key D dorian; [C#4, D5].map(degree)", "[-1, 7]"),
    ("(B4q + F#4q).step(1)", "C5q + Ab4q"),
    ("`0 0`.step(`2 -1`)", "`e4 b3`"),
    ('(C4q + E4q + A4q).scale("minor")', "C4q + Eb4q + Ab4q"),
    ("`2`.scale(`<major minor>`)", "`<e4 eb4>`"),
    ('`f4 f#4 b4`.snap("major_pentatonic")', "`e4 g4 c5`"),
    ('F4.snap("major", D4)', "E4"),
    ("(E4q + G4q).invert(C4)", "Ab3q + F3q"),
    ("key D major; `0 2`.invert()", "`d4 bb3`"),
    ("`c4 [d4 e4] bd`.retrograde()", "`e4@2 d4 c4 bd@2`"),
    ('row([0, 11, 3, 4], "R")', "[E4, Eb4, B4, C4]"),
    ('row([C4, D4, F4], "RI7")', "[D4, F4, G4]"),
    ('chord("C").inversion(-1)', "G3w & C4w & E4w"),
    ('chord("C").inversion(3)', "C5w & E5w & G5w"),
    ("chords(`C C`).inversion(`0 2`)", "`[c4,e4,g4] [g4,c5,e5]`"),
    ('progression("ii7 V7 Imaj7").voice_lead().highest()', "A4w + G4w + G4w"),
    ('(C6q + chord("G", 1/4)).voice_lead()', "C6q + (B3q & D4q & G4q)"),
    ('chords(`Cmaj7`).arp("updown")', "`c4 e4 g4 b4 g4 e4`"),
    ('chords(`Cmaj7`).arp("converge")', "`c4 b4 e4 g4`"),
    ('chords(`C`).arp("alberti")', "`c4 g4 e4 g4`"),
    ('chord("C", 1/4).arp("up", 3/16)', "C4e. + E4s"),
    ('chord("C").arp(`-1 4`)', "G3h + E5h"),
    ('chords(`C`).slow(2).arp("up", 1/2)', "`<[c4 e4] [g4 c4]>`"),
    ("edo(19, 19)", "C5"),
    ("hz(445.0).edo(12)", "A4"),
    ("key A major; [C#5, E5, A5].map(just)", "[hz(550.0), hz(660.0), A5]"),
    ("key A major; `0 1 2 -1`.just([1, 3/1]) & `~`", "`a4 hz(660.0) a5 hz(330.0)`"),
    ("hz(432.0).hertz", "432.0"),
    ("pitch(5)", "pitch(5)"),
]

# Each is refused although the loop's pass that holds it never comes.
CAUGHT_EARLY = [
    ('chord("Cmja7")', "did you mean 'Cmaj7'?"),
    ('chord("cm7")', "did you mean 'Cm7'?"),
    ('chord("H")', "there is no chord called 'H'"),
    ('chord("C/X")', "there is no chord called 'C/X'"),
    ('chord(C4, "mja7")', "did you mean 'maj7'?"),
    ('progression("ii V7 Imja7")', "did you mean 'Imaj7'?"),
    ("chords(`<C dorian>`)", "there is no chord called 'dorian'"),
    ('`0 1`.scale("dorain")', "did you mean 'dorian'?"),
    ("`0 1`.scale(`<major Cm7>`)", "there is no scale called 'Cm7'"),
    ('C4q.snap("bleus")', "did you mean 'blues'?"),
    ('`c4`.arp("updwon")', "did you mean 'updown'?"),
    ('`c4`.arp("up", 0)', "longer than 0"),
    ("hz(0)", "above 0 hertz"),
    ("note(C4, -1)", "cannot be negative"),
    ('pitch("H4")', "is not a pitch"),
    ("`0`.edo(0)", "1 or more steps"),
    ("just(0)", "must be above 0"),
    ("`0`.harmonize(99)", "1 to 16 voices"),
]

REFUSED = [
    ("key D dorain", "did you mean 'dorian'?"),
    ("row([0, 4, 12])", "0 is here 2 times"),
    ('row([0, 4], "X")', "P, R, I or RI"),
    ("play measure(C4w + C4q)", "overflows a bar of 4/4"),
    ("play C4q + pow(10, 200)", "far beyond hearing"),
    ('play chord("C").arp("up", 1/100000000)', "the limit is 2,000,000"),
    ("play `0`.just([])", "at least one ratio"),
]


@pytest.mark.parametrize(("key", "name", "pitches"), CHORDS)
def test_chord_names(key, name, pitches):
    assert shown(f'key {key}; chord("{name}").pitches.join(" ")') == f'"{pitches}"'


@pytest.mark.parametrize(("given", "expected"), VALUES)
def test_values(given, expected):
    assert shown(given) == expected


@pytest.mark.parametrize(("given", "message"), CAUGHT_EARLY)
def test_constant_mistakes_are_found_when_checked(given, message):
    assert message in error_of(f"loop a {{ if (pass == 99) {{ x = {given} }}; return C4w }}").message


@pytest.mark.parametrize(("given", "message"), REFUSED)
def test_refusals(given, message):
    assert message in error_of(given).message


def test_every_offered_word_is_a_harmony_word():
    assert all(map(is_harmony_word, HARMONY_WORDS))
    assert not any(map(is_harmony_word, ["bd", "c4", "", "Cx", "VIII", "V/C"]))


@pytest.mark.parametrize(
    ("tonic", "scale", "sharps"),
    [("D", "dorian", 0), ("E", "minor", 1), ("Bb", "lydian", -1), ("C", "blues", -3)],
)
def test_key_signatures(tonic, scale, sharps):
    assert Key(Pitch.named(tonic), scale).sharps == sharps


def test_a_running_pattern_of_numerals_follows_the_key():
    program = "p = chords(`I`).lowest().step(1)\nloop a = p\nat 2 { key E minor }"
    assert run(program, bars=2).pitches == [62, 66]


def test_a_signal_runs_on_from_pass_to_pass_of_a_phrase():
    assert run("loop a = C4w.transpose(`<0 2 4>`)", bars=3).pitches == [60, 62, 64]


def test_samples_transpose():
    host = MemoryHost(samples={"./kit": {"vox": ("vox.wav",)}})
    assert run('samples "kit"\nplay `vox` + 5', host=host).pitches == [65]


@pytest.mark.parametrize("music", ["`c4 e4`", "(C4h + E4h)"])
@pytest.mark.parametrize(
    "change", ["transpose(2)", "step(`0,2`)", "arp()", "retrograde()", "shuffle()", "filter(n => false)"]
)
def test_messages_pass_through(music, change):
    def messages(source):
        sounds = run(f"play {source}").sounds
        return sorted(
            (start, each.event.sound) for start, each in sounds if isinstance(each.event.sound, Message)
        )

    swept = f"{music}.cc(74, ramp * 100).bend(`0 0.5`)"
    assert messages(f"{swept}.{change}") == messages(swept) != []
