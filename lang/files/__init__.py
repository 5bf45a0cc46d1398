"""Reading source text and MIDI files."""
