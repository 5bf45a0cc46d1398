import pytest

from lang.errors import ProgramError
from lang.music.programs import PROGRAM_NAMES, program_named


def test_each_name_finds_its_own_number():
    assert [program_named(name) for name in PROGRAM_NAMES] == list(range(128))


@pytest.mark.parametrize(
    ("name", "number"),
    [
        ("Piano", 0),
        ("cello", 42),
        (" VOICE_oohs ", 53),
        ("honky tonk", 3),
        ("Electric Piano", 4),
        ("acoustic guitar steel", 25),
        ("SynthStrings 1", 50),
        ("sawtooth", 81),
        ("Bag pipe", 109),
    ],
)
def test_names_as_people_write_them(name, number):
    assert program_named(name) == number


def test_a_misspelt_name_gets_a_hint():
    with pytest.raises(ProgramError, match="did you mean 'Trumpet'"):
        program_named("trumpit")
