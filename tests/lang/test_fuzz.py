"""A short, seeded run of the fuzzer, and what the long one has found."""

from random import Random

import pytest

from tests.fuzzing.calls import Calls, signatures
from tests.fuzzing.trial import KINDS, Verdict, verdict_on
from tests.fuzzing.values import DIALECTS


def assert_sound(cases):
    verdicts = {text: verdict_on(language, text) for language, text in cases}
    assert {text: verdict.finding for text, verdict in verdicts.items() if verdict.finding} == {}
    assert Verdict("rendered") in verdicts.values()


@pytest.mark.parametrize("kind", [kind for kind in KINDS if "calls" not in kind])
def test_made_up_cases(kind):
    random = Random(kind)
    assert_sound(KINDS[kind](random) for _ in range(10 if "mutated" in kind else 30))


@pytest.mark.parametrize("language", DIALECTS)
def test_a_call_of_every_name_in_the_library(language):
    random = Random(language)
    assert_sound((language, Calls(language, random).program(forms)) for forms in signatures(language))


@pytest.mark.parametrize(
    ("language", "text", "stage"),
    [
        ("beats", "func _idle[] { } func start[None] { _idle[]; }", "rendered"),
        ("stretto", f"loop a = note(C4, {'9' * 290}).lasting(1/3)", "refused"),
        ("stretto", "play nrpn(note(C4, 999999), 127, `0 1`)", "stopped"),
        ("stretto", "play `c4`.gain(`1.99999999999999999999`)", "rendered"),
        ("stretto", 'print(ratio("0.00000000000000000001"))', "rendered"),
    ],
)
def test_findings(language, text, stage):
    assert verdict_on(language, text) == Verdict(stage)


@pytest.mark.parametrize("fault", [TypeError, KeyError])
@pytest.mark.parametrize("function", ["lang.music.phrase.Phrase.placed", "scheduler.files.midi.midi_bytes"])
def test_the_fuzzer_notices_a_fault(monkeypatch, function, fault):
    def broken(*arguments):
        raise fault

    monkeypatch.setattr(function, broken)
    assert fault.__name__ in verdict_on("stretto", "play C4q + D4q").finding
