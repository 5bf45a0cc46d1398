"""E-CATZ's own words, for messages and highlighting."""

TYPE_NAMES = (
    *("int", "float", "double", "bool", "Bool", "char", "String", "void"),
    *("Note", "Pitch", "Rhythm", "Sequence", "Seq", "Harmony", "Har"),
)
KEYWORDS = (
    *("def", "new", "include", "if", "else", "for", "while", "break", "continue", "return", "true", "false"),
    *("read", "write", "randInt"),
)
COMMENT = r"//[^\n]*|/\*[\s\S]*?(?:\*/|\Z)"
MUSIC_LITERAL = r"\b(?:[a-g][#@]?[0-9]|ts|st|et|qr|hf|wh)\b"
