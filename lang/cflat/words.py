"""C♭'s own words, for messages and highlighting."""

TYPE_NAMES = ("int", "float", "char", "string", "bool", "note", "measure", "void", "none")
KEYWORDS = (
    *("def", "return", "if", "else", "while", "do", "for", "in", "break", "continue", "true", "false"),
    *("_DEFAULT_BEATS_", "_DEFAULT_BEATS", "_SET_DEFAULT_"),
)
COMMENT = r"\(:[\s\S]*?(?::\)|\Z)"
MUSIC_LITERAL = r"\b[A-GR](?:[+-]|\.(?![A-Za-z_])|\b)|\b[seqhw](?:\.(?![A-Za-z_])|(?=\s*\)))"
