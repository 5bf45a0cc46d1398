"""MIDILC: a C-like language of notes, chords and sequences, typed as it runs."""
