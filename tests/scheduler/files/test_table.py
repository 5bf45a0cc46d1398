import csv
import io

import pytest

from scheduler.files.table import csv_bytes
from tests.scheduler.files.takes import no_warning, note, take

HEADER = "start,length,pitch,velocity,track\n"


def test_a_row_for_each_note():
    played = take(note(0, "1/3", 60), note("2/3", 10, 140.25, velocity=5, track="flûte"), note(100, 1, -3))
    rows = "0,0.333333,60,100,play\n0.666667,10,140.25,5,flûte\n100,1,-3,100,play\n"
    assert csv_bytes(played, no_warning).decode() == HEADER + rows


def test_an_empty_take_has_its_header():
    assert csv_bytes(take(), no_warning).decode() == HEADER


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+a", "'+a"),
        ("-a", "'-a"),
        ("@a", "'@a"),
        ("\t=a", "' =a"),
        ('a,"b"', 'a,"b"'),
        ("a\r\nb\x1b\udc80", "a  b  "),
    ],
)
def test_names_stay_text(name, cell):
    text = csv_bytes(take(note(0, 1, 60, track=name)), no_warning).decode()
    assert [row["track"] for row in csv.DictReader(io.StringIO(text))] == [cell]
