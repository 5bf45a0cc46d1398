import pytest

from lang.library.controls import CONTROLS
from lang.music.controls import FILTERS
from synth import catalog
from tests.programs import MemoryHost, error_of, run


def values(program, name, bars=1):
    return [each.event.controls.get(name) for _, each in run(program, bars=bars).sounds]


def test_the_controls_are_those_of_the_synth():
    ours = {name: control[:2] for name, control in CONTROLS.items() if name not in ("velocity", "legato")}
    assert ours == {name: control[:2] for name, control in catalog.CONTROLS.items() if not control.choices}
    assert {name: each.choices for name, each in catalog.CONTROLS.items() if each.choices} == {
        "filter": FILTERS
    }


@pytest.mark.parametrize("name", CONTROLS)
def test_each_control_takes_its_whole_range_as_plain_numbers(name):
    low, high, *_ = CONTROLS[name]
    found = values(f"loop a = `c4 c4`.{name}(square.range({low}, {high}))", name)
    assert found == pytest.approx([low, high])
    assert {type(value) for value in found} == {int if name in ("velocity", "program") else float}


@pytest.mark.parametrize(
    ("signal", "expected"),
    [
        ("1/4", [0.25] * 4),
        ("`1 ~ [2 3] 0.5`", [1, None, 2, 0.5]),
        ("sine", [0.5, 1, 0.5, 0]),
        ("cosine", [1, 0.5, 0, 0.5]),
        ("triangle", [0, 0.5, 1, 0.5]),
        ("saw", [0, 0.25, 0.5, 0.75]),
        ("square.fast(2)", [0, 1, 0, 1]),
        ("ramp.slow(2).early(1)", [0.5, 0.625, 0.75, 0.875]),
        ("ramp.range(4, 0)", [4, 3, 2, 1]),
        ("ramp.range(0, `4 2`)", [0, 1, 1, 1.5]),
        ("ramp.exp_range(1, 16)", [1, 2, 4, 8]),
        ("ramp.segment(2)", [0, 0, 0.5, 0.5]),
        ("(ramp * 2).round()", [0, 1, 1, 2]),
        ("-ramp + square / 2", [0, -0.25, 0, -0.25]),
        ("10 * `1 2` - 1", [9, 9, 19, 19]),
    ],
)
@pytest.mark.parametrize("loop", ["= `c4*4`.tune({})", "= C4q.tune({})", "on saw.tune({}) = `c4*4`"])
def test_a_note_takes_the_value_at_its_place_in_the_performance(loop, signal, expected):
    assert values("loop a " + loop.format(signal), "tune") == pytest.approx(expected, abs=1e-9)


def test_noise_jumps_and_drift_glides():
    noise, drift = (values(f"loop a = `c4*16`.gain({name})", "gain", bars=4) for name in ("noise", "drift"))
    assert len(set(noise)) == len(set(drift)) == 64
    largest_steps = [max(abs(each[n + 1] - each[n]) for n in range(63)) for each in (noise, drift)]
    assert largest_steps[0] > 0.5
    assert largest_steps[1] < 0.1


def test_a_signal_may_share_its_name_with_an_instrument_whose_controls_yield_to_the_notes():
    program = "instrument wob = saw.cutoff(100).cutoff(saw.range(800, 900))\nloop a on wob = `c4 e4`.cutoff(`~ 300`)"
    assert values(program, "cutoff") == [800, 300]


def test_controls_that_take_words():
    assert values("loop a = `c4 c4`.filter(`low notch`)", "filter") == ["low", "notch"]
    assert values('loop a = `c4`.filter("high")', "filter") == ["high"]
    assert values("loop a = `c4 c4`.program(`flute electric_piano_2`)", "program") == [73, 5]
    assert values('loop a = `c4`.program("Marimba")', "program") == [12]


@pytest.mark.parametrize(("program", "number"), [("", 0), (", 46", 46), (', "harp"', 46)])
def test_a_soundfont_is_a_target(program, number):
    ((_, sounded),) = run(f'play C4q on soundfont("a.sf2"{program})').sounds
    assert (sounded.target.kind, sounded.target.name) == ("synth", "soundfont")
    assert sounded.event.controls == {"soundfont": "a.sf2", "program": number}


@pytest.mark.parametrize(
    ("music", "blamed", "message"),
    [
        ("C4q.velocity(128)", "velocity", "velocity is 1 to 127, not 128"),
        ("`c4`.gain(`<1 2 9>`)", "9", "gain is 0 to 4, not 9"),
        ("`c4`.gain(`1 bd`)", "bd", "'bd' is not a number"),
        ("`c4`.gain(`1 g4`.slow(2).fast(2))", "g4", "numbers are wanted"),
        ("`c4`.cutoff(`<200 2>`.slow(64))", "2>", "cutoff is 20 to 20000, not 2"),
        ("`c4`.cutoff(ramp.range(100, 30000).slow(64))", "cutoff", "not 30000"),
        ("`c4`.filter(`low hi`)", "hi", "did you mean 'high'"),
        ("`c4`.filter(`low Cm7`)", "Cm7", "a filter is low, high"),
        ('`c4`.program("flut")', "program", "did you mean 'Flute'"),
        ("`c4`.gain(ramp / 0)", "/", "divides by zero"),
    ],
)
def test_a_wrong_value_is_refused_in_the_first_bar(music, blamed, message):
    program = f"loop a = {music}"
    error = error_of(program, bars=1)
    assert message in error.message
    assert program[error.at.offset :].startswith(blamed)


def test_a_value_that_only_shows_when_it_is_read_is_refused_then():
    assert "resonance is 0 to 1" in error_of("loop a = `c4*8`.resonance(sine + ramp)").message


@pytest.mark.parametrize(("name", "found"), [("near.sf2", "songs/near.sf2"), ("far.sf2", None)])
def test_a_soundfont_is_looked_for_beside_the_source_first(folder, name, found):
    (folder / "songs").mkdir()
    for path in ("songs/near.sf2", "near.sf2", "far.sf2"):
        (folder / path).touch()
    host = MemoryHost({"./songs/a.stretto": f'font = soundfont("{name}")'})
    [(_, sounded)] = run('import "songs/a.stretto"; play C4q on font', host=host).sounds
    assert sounded.event.controls["soundfont"] == (str(folder / found) if found else name)


@pytest.mark.parametrize("text", ["`vox:1 vox`", "`vox:1`.bars(1).fit(1)"])
def test_a_sample_is_shown_with_its_variant(text):
    host = MemoryHost(samples={"./kit": {"vox": ("a.wav", "b.wav")}})
    assert run(f'samples "kit"; print({text})', host=host).lines == [text]
