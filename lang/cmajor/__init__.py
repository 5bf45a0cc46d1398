"""C-Major: pitches and durations, built up into chords, phrases and scores."""
