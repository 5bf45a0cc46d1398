"""At the prompt, the last ';' may be left out."""

from dataclasses import replace

from lark import Token, Tree

from lang.core.parser import Parser
from lang.errors import ProgramError, UnfinishedError
from lang.source import Source


def parse_leniently(parser: Parser, source: Source, interactive: bool) -> Tree[Token]:
    try:
        return parser.parse(source)
    except ProgramError as error:
        if not interactive or isinstance(error, UnfinishedError):
            raise
        try:
            return parser.parse(replace(source, text=source.text + "\n;"))
        except ProgramError:
            raise error from None
