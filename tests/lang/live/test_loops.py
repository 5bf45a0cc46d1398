import pytest
from quicktions import Fraction

from tests.programs import run


def starts_and_pitches(text, bars, **options):
    return [(start, pitch) for start, _, pitch in run(text, bars=bars, **options).notes]


@pytest.mark.parametrize(
    ("given", "bars", "expected"),
    [
        ("loop a = C4h.", 2, [(0, 60), (3, 60), (6, 60)]),
        ("loop a = C4h. + pass", 2, [(0, 60), (3, 61), (6, 62)]),
        ("loop a = C4h. + bar", 2, [(0, 61), (3, 61), (6, 62)]),
        ("loop a = pass == 0 ? C4w : last + 2", 3, [(0, 60), (4, 62), (8, 64)]),
        ("loop a { phrase none; return pass == 0 ? none : C4w }", 2, [(4, 60)]),
        ("at 2 { loop a = C4w + pass }", 3, [(4, 60), (8, 61)]),
        ("at 1:3 { loop a = C4w }", 2, [(2, 60), (6, 60)]),
        ("at 1:3 { loop a = `c4 d4` }", 2, [(2, 62), (4, 60), (6, 62)]),
        ("at 2:2.5 { play C4q }", 2, [(5.5, 60)]),
        ("at 2 { at +1 { play C4q } }", 3, [(8, 60)]),
        ("loop a = `0`; at 2 { meter 3/4 }; at 3 { meter 7/8 }", 4, [(0, 60), (4, 60), (7, 60), (10.5, 60)]),
        ("loop a = `0`; at 2 { key G major }", 2, [(0, 60), (4, 67)]),
        ("loop a = C4w; at 2 { mute a }; at 3 { unmute a }", 3, [(0, 60), (8, 60)]),
        ("loop a = C4w; loop b = D4w; solo b; at 2 { unsolo }", 2, [(0, 62), (4, 60), (4, 62)]),
        ("loop a = C4w + pass; at 2 { stop a }; at 3 { loop a = C4w + pass }", 3, [(0, 60), (8, 60)]),
        ("loop a = C4w; play D4w * 3; at 2 { hush }; at 3 { play E4q }", 4, [(0, 60), (0, 62), (8, 64)]),
        ("loop a = C4w; at 2 { end }; at 3 { play E4q }", 4, [(0, 60)]),
        (
            "x = C4w; loop a = x; at 2 { x = D4w }; at 3 { undo }; at 4 { redo }",
            4,
            [(0, 60), (4, 62), (8, 60), (12, 62)],
        ),
    ],
)
def test_the_timeline(given, bars, expected):
    assert starts_and_pitches(given, bars) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("riff = F4w + G4w + A4w", [(4, 67), (8, 69), (12, 65)]),
        ("loop a = riff + 1", [(4, 63), (8, 65), (12, 61)]),
        ("def f(phrase p) { return p + 1 }", [(4, 63), (8, 65), (12, 61)]),
        ("riff = F4h + G4q", [(5, 67), (6, 65), (8, 67), (9, 65), (11, 67), (12, 65), (14, 67), (15, 65)]),
        ("riff = `f4`", [(4, 65), (8, 65), (12, 65)]),
    ],
)
def test_a_change_is_heard_from_the_bar_line_and_the_loop_keeps_its_place(change, expected):
    start = "riff = C4w + D4w + E4w; def f(phrase p) { return p }\n"
    loop = "loop a = f(riff)" if "def" in change else "loop a = riff"
    assert starts_and_pitches(f"{start}{loop}\nat 2 {{ {change} }}", 4) == [(0, 60), *expected]


@pytest.mark.parametrize(
    ("change", "is_cut"),
    [
        ("held = note(D4, 2)", True),
        ("stop a", True),
        ("mute a", True),
        ("other = 1", False),
        ("tempo 90", False),
    ],
)
def test_held_notes_are_released_only_when_their_loop_changes(change, is_cut):
    bars = run(f"held = note(C4, 2); other = 0; loop a = held; at 2 {{ {change} }}", bars=2).bars
    assert bars[1].cuts == ([(0, "a")] if is_cut else [])


@pytest.mark.parametrize(
    "change",
    [
        "loop a = [C4w][pass]",
        "i = 5",
        "loop a { while (true) { } }",
        "loop a = note(C4, 1/99999)",
        "loop a = C4q * 9999999",
    ],
)
def test_a_failing_loop_plays_its_last_good_version_and_reports_once(change):
    program = f"i = 0; loop a = [C4w][i] + pass; loop b = G4w; at 2 {{ {change} }}"
    result = run(program, bars=4, tolerant=True)
    assert result.pitches == [60, 67, 61, 67, 62, 67, 63, 67]
    assert [problem.is_covered for problem in result.problems] == [True]
    assert result.bars[3].loops["a"].state == "failed"


def test_a_rare_failure_repeats_the_last_pass_and_the_loop_goes_on():
    result = run("loop a = [C4w, D4w][pass % 3]", bars=6, tolerant=True)
    assert result.pitches == [60, 62, 62, 60, 62, 62]
    assert len(result.problems) == 1


def test_a_failing_block_changes_nothing():
    result = run(
        "x = C4w; n = 0; loop a = x; at 2 { x = D4w; tempo 60; stop a; print(1/n) }", bars=3, tolerant=True
    )
    assert result.pitches == [60, 60, 60]
    assert result.bars[2].tempos == [(0, 120)]


def test_chance_depends_on_the_seed_the_loop_and_the_pass_alone():
    def lead(rest, seed=1):
        result = run(f"loop lead = choose([C4q, D4q, E4q, F4q])\n{rest}", bars=8, seed=seed)
        return [each.event.sound.number for _, each in result.sounds if each.track == "lead"]

    assert lead("") == lead("loop other = choose([C2e, D2e]); at 3 { x = choose([1, 2]); stop other }")
    assert lead("") != lead("", seed=2)
    assert lead("seed 2") == lead("", seed=2)


def test_a_ramp_moves_steadily_and_arrives():
    bars = run("loop a = C4w; at 2 { tempo 60 over 2 }", bars=5).bars
    tempos = [tempo for bar in bars for _, tempo in bar.tempos]
    assert tempos == sorted(tempos, reverse=True)
    assert dict(bars[1].tempos)[Fraction(1, 2)] == 105
    assert (bars[2].tempos[0], bars[3].tempos, bars[4].tempos) == ((0, 90), [(0, 60)], [(0, 60)])


def test_a_loop_prints_once_a_pass_whatever_else_changes():
    assert run("x = 1; loop a { print(pass); return C4w * 2 }; at 2 { x = 2 }", bars=4).lines == ["0", "1"]


def test_an_instrument_can_be_redefined_live():
    text = "instrument bass = saw.cutoff(500); bass = C2w; loop bass on bass = bass\nat 2 { instrument bass = sine }"
    heard = [(each.target.name, each.event.controls.get("cutoff")) for _, each in run(text, bars=2).sounds]
    assert heard == [("saw", 500), ("sine", None)]
