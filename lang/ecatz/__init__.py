"""E-CATZ: arrays of notes, written to MIDI files, in a language like Java."""
