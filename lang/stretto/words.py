"""Stretto's own words, for messages and highlighting."""

TYPE_NAMES = (
    *("int", "ratio", "float", "bool", "string", "void"),
    *("pitch", "note", "chord", "phrase", "pattern", "signal", "words", "target", "controller"),
)
KEYWORDS = (
    *("if", "else", "while", "do", "for", "in", "break", "continue", "return", "def"),
    *("tempo", "over", "meter", "key", "seed", "play", "loop", "on", "at", "instrument", "import", "as"),
    *("stop", "mute", "unmute", "solo", "unsolo", "hush", "end", "undo", "redo"),
    *("samples", "lang", "file"),
)
