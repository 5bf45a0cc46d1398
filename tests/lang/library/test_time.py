import pytest

from tests.programs import error_of, run, shown

RIFF = "riff = C4q + D4q + E4q + F4q\n"


def played(music, bars=4):
    return run(f"{RIFF}loop a = {music}", bars=bars).notes


@pytest.mark.parametrize(
    ("change", "same"),
    [
        ("fast(2)", "[c4 d4 e4 f4]*2"),
        ("fast(1.5)", "[c4 d4 e4 f4]*1.5"),
        ("slow(2)", "[c4 d4 e4 f4]/2"),
        ("reverse()", "f4 e4 d4 c4"),
        ("palindrome()", "<[c4 d4 e4 f4] [f4 e4 d4 c4]>"),
        ("late(1/4)", "f4 c4 d4 e4"),
        ("early(0.25)", "d4 e4 f4 c4"),
        ("late(`<0 0.5>`)", "<[c4 d4 e4 f4] [e4 f4 c4 d4]>"),
        ("rotate(-1)", "f4 c4 d4 e4"),
        ("slice(1/4, 3/4)", "[d4 e4]*2"),
        ("linger(3/4)", "c4 d4 e4 c4"),
        ("every(2, reverse)", "<[f4 e4 d4 c4] [c4 d4 e4 f4]>"),
        ("every(4, transpose(12), 3)", "<[c4 d4 e4 f4]!3 [c5 d5 e5 f5]>"),
        ("sometimes(ply(2), `1 0`)", "c4*2 d4*2 e4 f4"),
        ("some_bars(reverse, `<0 1>`)", "<[c4 d4 e4 f4] [f4 e4 d4 c4]>"),
        ("degrade(`0 1`)", "c4 d4 ~ ~"),
        ("off(1/4, transpose(12))", "c4 d4 e4 f4, f5 c5 d5 e5"),
        ("layer(reverse)", "c4 d4 e4 f4, f4 e4 d4 c4"),
        ("ply(`3 0 1 <1 2>`)", "c4*3 ~ e4 f4*<1 2>"),
        ("swing(1/3, 1/4)", "c4@2 d4 e4@2 f4"),
        ("struct(`x [t f] ~ 1*2`)", "c4 [d4 ~] ~ f4*2"),
        ("mask(`<[t f] 1>`)", "c4 d4 <~ e4> <~ f4>"),
        ("mask(square)", "~ ~ e4 f4"),
        ("euclid(`<3 5>`, 8, 2)", "[c4 d4 e4 f4](<3 5>,8,2)"),
        ("alternate(C5w)", "<[c4 d4 e4 f4] c5>"),
        ("stack(C5w, C6w)", "c4 d4 e4 f4, c5, c6"),
    ],
)
@pytest.mark.parametrize("music", ["riff", "`c4 d4 e4 f4`"])
def test_phrases_and_patterns_change_alike(music, change, same):
    assert played(f"{music}.{change}") == played(f"`{same}`")


@pytest.mark.parametrize(
    ("music", "same"),
    [
        ("`c4 d4`.fast(`1 4`)", "`[c4 d4]*[1 4]`"),
        ("`c4@2 [d4,f4] e4`.rotate(1)", "`[d4,f4]@2 e4 c4`"),
        ("`<c4 d4>` + `e4`", "`<c4 d4 e4>`"),
        ("`c4` * 3 + `e4 g4`", "`<c4!3 [e4 g4]>`"),
        ("`c4` * 0 + `e4`", "`e4`"),
        ("C4w + `e4`", "`<c4 e4>`"),
        ("`c4 d4` & E4w", "`c4 d4, e4`"),
        ("stack([`c4`, `e4 g4`])", "`c4, e4 g4`"),
        ("arrange([1, 1], [`<c4 d4>`, `e4`])", "`<c4 e4 d4 e4>`"),
        ("`<c4 d4 e4>`.for_bars(2) + `g4`", "`<c4 d4 g4 e4>`"),
        ("`<c4 d4> e4`.bars(2).fit(1)", "`c4 e4 d4 e4`"),
        ("`c4`.struct(`x*4`.mask(`t f`))", "`c4 c4 ~ ~`"),
        ('drum("bd", 1/2) + drum(38) + drum("cowbell")', "`bd [sd cb]`"),
        ("(C4q + D4q).every(2, reverse)", "`d4 c4 c4 d4`"),
        ("C4q.ply(`1 1 2 1`)", "`c4 c4 c4*2 c4`"),
        ("ramp.range(0, 4).floor().segment(4)", "riff"),
        ("`<C7 F7>`.slow(2).chords()", "chords(`<C7 F7>/2`)"),
    ],
)
def test_two_ways_to_play_one_thing(music, same):
    assert played(music) == played(same) != []


@pytest.mark.parametrize(
    ("music", "bars"),
    [
        ("`c4*2`", 1),
        ("`<c4 d4> <e4 f4 g4>`", 6),
        ("`c4/3`", 3),
        ("`<c4 d4>`.fast(2)", 1),
        ("`c4`.slow(2).gain(sine.slow(8))", 2),
        ("`c4`.every(4, fast(2))", 4),
        ("`<c4 d4>` & `<c4 d4 e4>`", 3),
        ("`<c4 d4>` * 2 + `c4`", 5),
    ],
)
def test_play_goes_once_round_a_pattern(music, bars):
    assert max(start + length for start, length, _ in run(f"play {music}").notes) == 4 * bars


def test_a_cycle_is_a_bar_in_any_meter_and_swing_keeps_to_the_bar():
    notes = run("meter 3/8; loop a = `c4*3`.swing(1/2)", bars=2).notes
    assert [start * 4 for start, _, _ in notes] == [0, 3, 4, 6, 9, 10]


@pytest.mark.parametrize("music", ["(C4s * 16)", "`c4*16`"])
def test_chance_takes_its_share_and_differs_from_bar_to_bar(music):
    kept = played(f"{music}.degrade(0.25)", bars=32)
    assert 340 < len(kept) < 430
    assert len({tuple(start % 4 for start, _, _ in kept if start // 4 == bar) for bar in range(32)}) > 20
    raised = [pitch for _, _, pitch in played(f"{music}.sometimes(transpose(12))", bars=32)]
    assert len(raised) == 512
    assert 210 < raised.count(72) < 300


@pytest.mark.parametrize("music", ["(C4s * 16)", "`c4*16`"])
def test_humanize_loses_no_note_and_keeps_within_its_bounds(music):
    sounds = run(f"loop a = {music}.velocity(60).humanize(1/64, 5)", bars=4).sounds
    delays = [start - index / 4 for index, (start, _) in enumerate(sounds)]
    assert len(delays) == 64
    assert 0 <= min(delays) < max(delays) <= 1 / 16
    velocities = {each.event.controls["velocity"] for _, each in sounds}
    assert {58, 62} < velocities <= set(range(55, 66))


def test_an_empty_phrase_stays_empty():
    assert shown("rest(0).swing().late(1).euclid(3, 8).ply(2).degrade().humanize().fit(1)") == "Rw"


@pytest.mark.parametrize(
    ("music", "message"),
    [
        ("riff.fast(-1)", "0 or more"),
        ("`c4`.slow(`<1 -1>`)", "0 or more"),
        ("`c4`.fast(9999).fast(9999)", "too many steps"),
        ("`c4*9999`.ply(9999)", "too many steps"),
        ("`c4`.slow(1/99999)", "too many steps"),
        ("riff.every(0, reverse)", "1 or more"),
        ("riff.degrade(2)", "0 to 1"),
        ("riff.ply(1.5)", "whole number"),
        ("riff.rotate(0.5)", "whole number"),
        ("riff.swing(1)", "below 1"),
        ("riff.swing(1/3, 0)", "longer than 0"),
        ("riff.euclid(9, 8)", "do not fit"),
        ("`c4`.euclid(`<3!99 9>`, 8)", "do not fit"),
        ("`c4/1e99/1e99/1e99/1e99`", "bars in one note"),
        ("riff.slice(1, 0)", "runs forwards"),
        ("riff.linger(0)", "above 0"),
        ("riff.fit(-1)", "negative"),
        ("riff.humanize(2)", "0 to 1 bars"),
        ("riff.struct(`x y`)", "'y' is not a number"),
        ("`c4` * -1", "cannot be repeated"),
        ("`c4` * 9999999", "limit"),
        ("arrange([1, 2], [`c4`])", "each section needs"),
        ('drum("snair")', "did you mean 'snare'"),
        ("drum(128)", "0 to 127"),
    ],
)
def test_what_is_refused(music, message):
    assert message in error_of(f"{RIFF}loop a = {music}").message
