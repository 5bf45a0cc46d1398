"""C-Major's own words, for messages and highlighting."""

TYPE_NAMES = ("int", "bool", "pitch", "dur", "note", "chord", "phrase", "score", "void")
KEYWORDS = ("if", "else", "for", "return", "import", "true", "false", "null", "play", "print")
ENTRY = "compose"
COMMENT = r"//[^\n]*|/\*[\s\S]*?(?:\*/|\Z)"
MUSIC_LITERAL = r"\$(?:[A-G][#b]?[0-9]?|R)"
