"""C♭: notes and measures with voices, in a language like C."""
