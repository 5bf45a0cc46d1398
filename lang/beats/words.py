"""Beats++'s words, for messages and highlighting."""

TYPE_NAMES = ("int", "float", "pitch", "freq", "duration", "Note", "Measure", "Sheet", "String", "None")
KEYWORDS = (
    *("if", "elif", "else", "while", "for", "in", "value", "break", "continue", "return", "returns", "func"),
    *("const", "auto", "heap", "new", "delete", "null", "none", "import", "from", "alias", "class"),
)
COMMENT = r"<--(?s:.*?)(?:-->|\Z)"
MUSIC_LITERAL = r"(?<![\w\])])\(\s*-?[0-9.]+[uU]?\s*,\s*[0-9]+[uU]?\s*\)"
