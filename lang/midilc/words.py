"""MIDILC's words, for messages and highlighting."""

TYPE_NAMES = ("Number", "Note", "Chord", "Sequence", "Void")
KEYWORDS = ("if", "else", "while", "for", "break", "continue", "return", "as")
COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
MUSIC_LITERAL = r"\b[A-GR][b#]?[0-9]?[whqes]?(?![\w#])"
