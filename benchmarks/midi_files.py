"""Importing and exporting MIDI files: against mido on the same file, and a million notes against 100,000."""

import gc
import io
import random
import time

import mido
from quicktions import Fraction

from lang.files.midi import read_midi
from scheduler.files.midi import midi_bytes
from scheduler.measure import Note
from scheduler.take import Take

TRACKS = 8
LENGTHS = [Fraction(1, 4), Fraction(1, 3), Fraction(1, 2), Fraction(1)]


def take_of(count):
    chance, notes = random.Random(1), []
    for track in range(TRACKS):
        now, name = Fraction(0), f"voice {track}"
        for _ in range(count // TRACKS):
            length = chance.choice(LENGTHS)
            notes.append(Note(now, length, chance.randrange(36, 96), chance.randrange(40, 128), name))
            now += length
    return Take(sorted(notes, key=lambda note: note.start))


def fastest(job, runs):
    """Processor seconds, and the job's result."""
    times = []
    for _ in range(runs):
        result = None
        gc.collect()
        began = time.process_time()
        result = job()
        times.append(time.process_time() - began)
    return min(times), result


def exported_by_mido(take):
    """From the same notes, as an export built on mido would."""
    tracks = {}
    for note in take.notes:
        events, start = tracks.setdefault(note.track, []), int(note.start * 480)
        events += [(start, note.velocity, note.pitch), (start + int(note.length * 480), 0, note.pitch)]
    song = mido.MidiFile()
    for name, events in tracks.items():
        track, now = song.add_track(name), 0
        for tick, velocity, pitch in sorted(events):
            track.append(mido.Message("note_on", note=pitch, velocity=velocity, time=tick - now))
            now = tick
    song.save(file=io.BytesIO())


def ours(count, runs):
    take = take_of(count)
    exporting, data = fastest(lambda: midi_bytes(take, print), runs)
    take = None
    importing, events = fastest(lambda: read_midi(data, "song.mid", print).music.events, runs)
    assert len(events) == count
    return importing, exporting, data


def main():
    importing, exporting, data = ours(100_000, runs=3)
    loading, loaded = fastest(lambda: mido.MidiFile(file=io.BytesIO(data)), 3)
    saving, _ = fastest(lambda: loaded.save(file=io.BytesIO()), 3)
    take, loaded = take_of(100_000), None
    building, _ = fastest(lambda: exported_by_mido(take), 3)
    take = None
    print(f"import 100,000 notes: {importing:.2f} s, {loading / importing:.1f} times as fast as mido")
    print(f"export 100,000 notes: {exporting:.2f} s, {building / exporting:.1f} times as fast as mido")
    print(f"    and {saving / exporting:.1f} times as fast as mido saves messages that it already holds")
    many_in, many_out, _ = ours(1_000_000, runs=3)
    print(f"import 1,000,000 notes: {many_in:.2f} s, {many_in / importing:.1f} times the cost of 100,000")
    print(f"export 1,000,000 notes: {many_out:.2f} s, {many_out / exporting:.1f} times the cost of 100,000")


if __name__ == "__main__":
    main()
