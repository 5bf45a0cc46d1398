"""What is known about the text at the cursor, and the lines under the input that say it."""

from typing import NamedTuple

from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.utils import get_cwidth

from lang.errors import printable
from repl.terminal.theme import fitted

_COUNT_WIDTH = 8


class Candidate(NamedTuple):
    text: str
    signature: str = ""
    help: str = ""


class CallHint(NamedTuple):
    """The signature is cut in three around the parameter at the cursor."""

    before: str
    current: str
    after: str
    help: str = ""


class Mistake(NamedTuple):
    message: str
    line: int = -1
    first: int = 0
    end: int = 0


class Insight(NamedTuple):
    word: str = ""
    """What a candidate would replace."""
    candidates: tuple[Candidate, ...] = ()
    call: CallHint | None = None
    mistake: Mistake | None = None


def hint_lines(insight: Insight, chosen: int | None, width: int) -> list[StyleAndTextTuples]:
    lines: list[StyleAndTextTuples] = []
    call, help_ = insight.call, insight.call.help if insight.call else ""
    if insight.candidates:
        lines.append(_menu(insight.candidates, chosen, width))
    if insight.candidates and (chosen is not None or not call):
        candidate = insight.candidates[chosen or 0]
        signature = candidate.signature and f"{candidate.signature}  "
        lines.append(
            [("class:signature", "  " + signature), _help(candidate.help, width - len(signature) - 3)]
        )
    elif call:
        styles = ("class:signature", "class:signature.current", "class:signature")
        lines.append([("", "  "), *zip(styles, call[:3], strict=True)])
    if insight.mistake:
        from textwrap import wrap

        rows = wrap(printable(insight.mistake.message), max(10, width - 3), max_lines=2, placeholder=" …")
        lines += [[("class:error nobold", f"  {row}")] for row in rows]
    elif help_ and not insight.candidates:
        lines.append([("", "  "), _help(help_, width - 3)])
    return lines


def _help(text: str, width: int) -> tuple[str, str]:
    return "italic", fitted(text, max(0, width)).rstrip()


def _menu(candidates: tuple[Candidate, ...], chosen: int | None, width: int) -> StyleAndTextTuples:
    """The page of candidates that holds the chosen one."""
    page: StyleAndTextTuples = []
    used = 0
    for index, candidate in enumerate(candidates):
        needed = get_cwidth(candidate.text) + 2
        if page and used + needed > width - _COUNT_WIDTH:
            if index > (chosen or 0):
                return [*page, ("class:quiet", f"  +{len(candidates) - index}")]
            page, used = [], 0
        style = "class:candidate.chosen" if index == chosen else "class:candidate"
        page += [("", "  "), (style, printable(candidate.text))]
        used += needed
    return page
