"""Takes for the writers' tests."""

from quicktions import Fraction

from scheduler.measure import Note
from scheduler.take import Take


def note(start, length, pitch, **others):
    return Note(Fraction(start), Fraction(length), pitch, **others)


def take(*notes, **others):
    return Take(sorted(notes, key=lambda each: each.start), **others)


def no_warning(message):
    raise AssertionError(message)
