"""Builds the score in music21, which beams it and writes the MusicXML.

The bars, voices and tuplets are given to it ready made: its own makeNotation fails on lengths that
no single note can show, and on tuplets that cross a bar line.
"""

# mypy: allow-untyped-calls

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean

from music21 import bar as barlines
from music21 import (
    chord,
    clef,
    duration,
    instrument,
    key,
    layout,
    metadata,
    meter,
    note,
    percussion,
    pitch,
    stream,
    tempo,
    tie,
)
from music21.musicxml.m21ToXml import GeneralObjectExporter
from quicktions import Fraction

from scheduler.files.sheet.bars import Bar, index_at, indices_between
from scheduler.files.sheet.rhythm import Value, values_of
from scheduler.files.sheet.spelling import Spelling, drum_place, spelled
from scheduler.files.sheet.staves import MOST_VOICES, PERCUSSION, Chord, Part, Staff, Voice, height

_TIES = {(False, True): "start", (True, True): "continue", (True, False): "stop"}
"""By whether the note began before this value, and whether it goes on after it."""


def musicxml(parts: list[Part], bars: list[Bar], title: str) -> bytes:
    score = stream.Score()
    score.insert(0, metadata.Metadata(title=title, composer=""))
    for part in parts:
        staves: list[stream.Part] = []
        for staff in part.staves:
            written = stream.PartStaff() if len(part.staves) > 1 else stream.Part()
            player = instrument.UnpitchedPercussion() if staff.clef == PERCUSSION else instrument.Instrument()
            player.partName, player.partAbbreviation = part.name, part.name[:12] if len(parts) > 1 else ""
            written.insert(0, player)
            written.append(
                list(_measures(staff, len(staves), bars, shows_tempo=part is parts[0] and not staves))
            )
            score.insert(0, written)
            staves.append(written)
        if len(staves) > 1:
            score.insert(0, layout.StaffGroup(staves, symbol="brace", barTogether=True))
    exporter = GeneralObjectExporter(score)
    exporter.makeNotation = False
    return exporter.parse()


def _measures(
    staff: Staff, place_in_part: int, bars: list[Bar], shows_tempo: bool
) -> Iterator[stream.Measure]:
    by_bar = [_by_bar(voice, bars) for voice in staff.voices]
    previous = None
    for index, bar in enumerate(bars):
        signature, measure = bar.signature, stream.Measure(number=index + 1)
        if previous is None:
            measure.clef = clef.clefFromString(staff.clef)
        if previous is None or previous[2:] != signature[2:]:
            scale = "minor" if signature.is_minor else "major"
            sharps = 0 if staff.clef == PERCUSSION else signature.sharps
            measure.keySignature = key.KeySignature(sharps).asKey(scale)
        if previous is None or previous[:2] != signature[:2]:
            measure.timeSignature = time = meter.TimeSignature(f"{signature.beats}/{signature.unit}")
        if shows_tempo and bar.tempo:
            measure.insert(0, tempo.MetronomeMark(number=round(bar.tempo)))
        voices = {number: voice[index] for number, voice in enumerate(by_bar, 1) if index in voice}
        heights = {number: fmean(map(height, chords)) for number, chords in voices.items()}
        for number, chords in voices.items():
            stem = "" if len(voices) == 1 else "up" if heights[number] >= fmean(heights.values()) else "down"
            if staff.clef == PERCUSSION:
                stem = "up" if number == 1 else "down"
            symbols = list(_symbols(chords, bars, index, staff.clef == PERCUSSION, stem))
            measure.insert(0, stream.Voice(symbols, id=place_in_part * MOST_VOICES + number))
            for symbol, beams in zip(symbols, time.getBeams(symbols), strict=True):
                if beams and isinstance(symbol, note.NotRest):
                    symbol.beams = beams
        if not voices:
            rest = note.Rest(quarterLength=float(signature.bar_length), fullMeasure=True)
            measure.insert(0, stream.Voice([rest], id=place_in_part * MOST_VOICES + 1))
        _show_accidentals(measure, signature.sharps)
        if index == len(bars) - 1:
            measure.rightBarline = barlines.Barline("final")
        previous = signature
        yield measure


def _by_bar(voice: Voice, bars: list[Bar]) -> dict[int, Voice]:
    sounding: dict[int, Voice] = defaultdict(list)
    for each in voice:
        for index in indices_between(bars, each.start, each.end):
            sounding[index].append(each)
    return sounding


def _symbols(
    chords: Voice, bars: list[Bar], index: int, is_drums: bool, stem: str
) -> Iterator[note.GeneralNote]:
    """The notes and rests of one voice in one bar."""
    bar = bars[index]
    starts = [each.start - bar.start for each in chords]
    ends = [each.end - bar.start for each in chords]
    rests = ({Fraction(0)} if starts[0] > 0 else set()) | set(ends) - set(starts)
    for value in values_of(sorted({*starts, *ends}), rests, bar.signature):
        place = bisect_right(starts, value.start) - 1
        symbol: note.GeneralNote
        if place < 0 or ends[place] <= value.start or (is_drums and starts[place] < value.start):
            symbol = note.Rest(fullMeasure=False)
        else:
            each = chords[place]
            symbol = _drums(each) if is_drums else _pitches(each, bars[index_at(bars, each.start)])
            kind = _TIES.get((starts[place] < value.start, ends[place] > value.end))
            if kind and not is_drums:
                symbol.tie = tie.Tie(kind)
            if stem:
                symbol.stemDirection = stem
        symbol.duration = _duration(value, stem)
        yield symbol


def _pitches(written: Chord, first_bar: Bar) -> note.NotRest:
    pitches = [_pitch(s) for s in {spelled(each, first_bar.signature): 0 for each in written.notes}]
    return note.Note(pitches[0]) if len(pitches) == 1 else chord.Chord(sorted(pitches))


def _pitch(spelling: Spelling) -> pitch.Pitch:
    name = spelling.letter + "#" * spelling.alteration + "-" * -spelling.alteration
    return pitch.Pitch(name, octave=spelling.octave)


def _drums(written: Chord) -> note.NotRest:
    strokes = []
    for place, notehead in sorted({drum_place(round(each.pitch)) for each in written.notes}):
        strokes.append(note.Unpitched(place))
        strokes[-1].notehead = notehead
    return strokes[0] if len(strokes) == 1 else percussion.PercussionChord(strokes)


def _duration(value: Value, stem: str) -> duration.Duration:
    written = duration.Duration(durationTuple=duration.durationTupleFromQuarterLength(float(value.written)))
    if group := value.tuplet:
        step = duration.durationTupleFromQuarterLength(float((group.end - group.start) / group.normal))
        tuplet = duration.Tuplet(group.actual, group.normal, step, step)
        tuplet.type = "start" if value.start == group.start else "stop" if value.end == group.end else None
        tuplet.placement = "below" if stem == "down" else "above"
        written.appendTuplet(tuplet)
    return written


def _show_accidentals(measure: stream.Measure, sharps: int) -> None:
    """An accidental holds to the end of the bar for every voice of the staff, but is not repeated on a tie."""
    in_key = {letter: (sharps + 6 - place) // 7 for place, letter in enumerate("FCGDAEB")}
    in_force: dict[tuple[str, int | None], float | None] = {}
    symbols = [symbol for voice in measure.voices for symbol in voice.notes]
    for symbol in sorted(symbols, key=lambda symbol: symbol.offset):
        is_tied_over = symbol.tie is not None and symbol.tie.type != "start"
        for each in symbol.pitches:
            place = each.step, each.octave
            is_news = each.alter != in_force.get(place, in_key[each.step])
            if is_news:
                # After a tie over the bar line, the next note in that place shows its accidental either way.
                in_force[place] = None if is_tied_over else each.alter
            if is_news or each.accidental:
                each.accidental = each.accidental or pitch.Accidental("natural")
                each.accidental.displayStatus = is_news and not is_tied_over
