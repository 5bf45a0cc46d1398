"""Colours, and code in them. They are the terminal's own sixteen, so they suit a light or a dark screen."""

from prompt_toolkit.formatted_text import PygmentsTokens, StyleAndTextTuples, split_lines, to_formatted_text
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import get_cwidth

from repl.highlight import lexer_for

LOOP_COLOURS = ("ansicyan", "ansimagenta", "ansiyellow", "ansigreen", "ansibrightblue", "ansibrightred")
LONGEST_COLOURED = 20_000
"""In characters. Longer input is shown plain, so that each key still answers at once."""

# Whatever a colour says is also said by a word, a mark or an attribute, for NO_COLOR.
STYLE = Style.from_dict(
    {
        "pygments.comment": "ansibrightblack italic",
        "pygments.keyword": "ansimagenta bold",
        "pygments.keyword.type": "ansibrightblue nobold",
        "pygments.name.function": "ansibrightblue",
        "pygments.name.label": "bold",
        "pygments.name.builtin": "italic",
        "pygments.name.constant": "ansiyellow bold",
        "pygments.literal.number": "ansicyan",
        "pygments.literal.string": "ansigreen",
        "pygments.literal.string.symbol": "bold",
        "matching-bracket.cursor": "fg:default bg:default bold underline",
        "matching-bracket.other": "fg:default bg:default bold reverse",
        "prompt": "ansicyan bold",
        "quiet": "ansibrightblack",
        "value": "bold",
        "error": "ansired bold",
        "warning": "ansiyellow bold",
        "mistake": "ansired underline",
        "candidate": "ansicyan",
        "candidate.chosen": "reverse bold",
        "signature": "ansibrightblue",
        "signature.current": "bold underline",
        "roll": "ansicyan",
        "playhead": "bold",
        "state.playing": "ansigreen",
        "state.queued": "ansiyellow bold",
        "state.stopping": "ansiyellow bold",
        "state.muted": "ansibrightblack",
        "state.failed": "ansired bold",
        "status": "reverse",
    }
)


def margin(language: str, line_number: int) -> StyleAndTextTuples:
    first = "> " if language == "stretto" else f"{language}> "
    return [("class:quiet", "… ".rjust(len(first)))] if line_number else [("class:prompt", first)]


def coloured(text: str, language: str) -> StyleAndTextTuples:
    if len(text) > LONGEST_COLOURED:
        return [("", text)]
    return to_formatted_text(PygmentsTokens(list(lexer_for(language).get_tokens(text))))


def as_typed(text: str, language: str) -> StyleAndTextTuples:
    lines = enumerate(split_lines(coloured(text, language)))
    return joined([[*margin(language, number), *line] for number, line in lines])


def joined(lines: list[StyleAndTextTuples]) -> StyleAndTextTuples:
    return [fragment for line in lines for fragment in (("", "\n"), *line)][1:]


def fitted(text: str, width: int) -> str:
    """Cut or padded to this many columns."""
    if get_cwidth(text) > width:
        text = text[:width]
        while text and get_cwidth(text) >= width:
            text = text[:-1]
        text += "…" if width > 0 else ""
    return text + " " * (width - get_cwidth(text))
