"""Reads the mini-notation."""

import re
from zlib import crc32

from quicktions import Fraction

from lang import limits
from lang.errors import ProgramError
from lang.music.mini.tree import Choice, Group, Modified, Node, Steps, Word
from lang.music.pattern import ONE
from lang.music.ratio import ratio_from
from lang.source import Position

MOST_CHARACTERS = 100_000
_MOST_DIGITS = 24
_CLOSERS = {"[": "]", "<": ">", "{": "}", "(": ")"}
_BLANK = re.compile(r"\s*")
_NUMBER = re.compile(r"-?(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE]-?[0-9]{1,2}(?![0-9]))?")
_AMOUNT = re.compile(r"-?[0-9]*\.?[0-9]+")
_WORD = re.compile(r"(?:[^\W_]|[~#-]|\.(?=[0-9]))(?:[\w~#-]|\.(?!\.))*")
_SIGN = re.compile(r"[*/!?:@_(]|\.\.")
_PLAIN_STEP = re.compile(r"([A-Za-z~][\w#]*+)\s++(?=[A-Za-z~])")
"""A word with no sign after it, which is what most of a long pattern is."""


def parse(text: str, at: Position) -> Node:
    """`at` is where the text begins."""
    if len(text) > MOST_CHARACTERS:
        raise ProgramError(f"this pattern is too long; the limit is {MOST_CHARACTERS:,} characters", at)
    parser = _Parser(text, at)
    root = parser.layers(at, "[", 0)
    if parser.peek():
        raise parser.unexpected()
    return root


class _Parser:
    def __init__(self, text: str, start: Position) -> None:
        self.text, self.start = text, start
        self.offset = self.salts = 0
        self.deepest = 0
        """How many brackets and signs surround the innermost part of the step being read."""

    @property
    def here(self) -> Position:
        return self.start.shifted(self.offset)

    def peek(self) -> str:
        self.match(_BLANK)
        return self.text[self.offset : self.offset + 1]

    def match(self, form: re.Pattern[str]) -> str:
        found = form.match(self.text, self.offset)
        self.offset = found.end() if found else self.offset
        return found[0] if found else ""

    def take(self, character: str) -> bool:
        is_there = self.peek() == character
        self.offset += is_there
        return is_there

    def unexpected(self) -> ProgramError:
        character = self.peek()
        if character in _CLOSERS.values():
            return ProgramError(f"this '{character}' closes nothing", self.here)
        hint = {"%": "; it follows braces, as in {a b c}%4", "|": "; put the choice in [ ]"}.get(
            character, ""
        )
        return ProgramError(f"'{character}' cannot stand here in a pattern{hint}", self.here)

    def close(self, bracket: str, at: Position) -> None:
        if self.take(_CLOSERS[bracket]):
            return
        if not self.peek():
            raise ProgramError(f"this '{bracket}' is never closed", at)
        if self.peek() in _CLOSERS.values() or bracket == "(":
            raise ProgramError(
                f"a '{_CLOSERS[bracket]}' should come here, to close the '{bracket}'", self.here
            )
        raise self.unexpected()

    def layers(self, at: Position, bracket: str, depth: int) -> Group:
        layers: list[Node] = []
        while not layers or self.take(","):
            layers.append(self.choice(depth) if bracket == "[" else self.feet(depth))
        return Group(at, bracket, layers)

    def choice(self, depth: int) -> Node:
        options: list[Node] = [first := self.feet(depth)]
        while self.take("|"):
            options.append(self.feet(depth))
        return Choice(first.at, options, self.salt(first.at)) if options[1:] else first

    def feet(self, depth: int) -> Steps:
        feet = [self.steps(depth)]
        while self.take("."):
            feet.append(self.steps(depth))
        return Steps(feet[0].at, list(feet), [ONE] * len(feet)) if feet[1:] else feet[0]

    def steps(self, depth: int) -> Steps:
        self.take("^")  # Strudel's mark for the level that counts steps, which moves no note.
        self.peek()
        steps = Steps(self.here, [], [])
        while not steps.steps or self.peek() in ("[", "<", "{") or _WORD.match(self.text, self.offset):
            step, weight = self.step(depth)
            steps.steps.append(step)
            steps.weights.append(weight)
        return steps

    def step(self, depth: int) -> tuple[Node, Fraction]:
        if depth <= limits.NESTING and (plain := _PLAIN_STEP.match(self.text, self.offset)):
            word = Word(self.here, plain[1])
            self.offset, self.deepest = plain.end(), max(self.deepest, depth)
            return word, ONE
        around, self.deepest = self.deepest, depth
        node = self.term(depth)
        start, weight, copies = node.at, ONE, ONE
        changes: list[tuple[Position, str, list[Node]]] = []
        while self.peek() and (sign := self.match(_SIGN)):
            at = self.here.shifted(-len(sign))
            if sign in "@_":
                weight += self.amount(sign, Fraction(2)) - 1
            elif sign == "!":
                weight = copies = copies + self.amount(sign, Fraction(2)) - 1
                changes = [change for change in changes if change[1] != sign]
                changes.append((at, sign, [Word(at, sign, copies)]))
            else:
                changes.append((at, sign, self.arguments(sign, at, depth + 1)))
            self.require_depth(self.deepest + len(changes), at)
            if weight < 0 or copies < 0:
                raise ProgramError("this leaves the step less than no time", at)
        for at, sign, arguments in changes:
            node = Modified(at, sign, node, arguments, self.salt(start) if sign == "?" else 0)
        self.deepest = max(around, self.deepest + len(changes))
        return node, weight or ONE

    def arguments(self, sign: str, at: Position, depth: int) -> list[Node]:
        if sign == "?":
            return [Word(at, sign, self.amount(sign, Fraction(1, 2)))]
        if sign != "(":
            return [self.term(depth, f"a number should follow '{sign}'")]
        arguments: list[Node] = []
        while len(arguments) < 3 and self.peek() not in (")", ""):
            argument = self.step(depth)[0]
            while isinstance(argument, Modified):  # Strudel heeds these signs only inside brackets.
                argument = argument.subject
            arguments.append(argument)
            if not self.take(",") and len(arguments) == 1:
                break
        if len(arguments) < 2:
            raise ProgramError("a Euclidean rhythm is written (pulses,steps), as in bd(3,8)", self.here)
        self.close(sign, at)
        return arguments

    def term(self, depth: int, missing: str = "a step should come here; a rest is ~") -> Node:
        bracket, at = self.peek(), self.here
        self.require_depth(depth, at)
        if text := self.match(_WORD):
            return Word(at, text, _number(text, at) if _NUMBER.fullmatch(text) else None)
        if bracket not in ("[", "<", "{"):
            is_known = not bracket or bracket in "]>}),|.*/!?:@_("
            raise ProgramError(missing, at) if is_known else self.unexpected()
        self.offset += 1
        if not self.peek():
            self.close(bracket, at)
        group = self.layers(at, bracket, depth + 1)
        self.close(bracket, at)
        if bracket == "{" and self.take("%"):
            return group._replace(steps_in_a_bar=self.term(depth + 1, "a number should follow '%'"))
        return group

    def amount(self, sign: str, usual: Fraction) -> Fraction:
        """The number that stands right after a sign, if one does."""
        at = self.here
        text = self.match(_AMOUNT)
        amount = _number(text, at) if text else usual
        if amount < 0 or (sign == "?" and amount > 1):
            raise ProgramError(f"'{sign}' takes {'0 to 1' if sign == '?' else '0 or more'}, not {text}", at)
        return amount

    def salt(self, start: Position) -> int:
        """Keeps one step's chances apart from another's. Saved sessions rely on this formula."""
        self.salts += 1
        first = start.offset - self.start.offset
        step = self.text[first : min(self.offset, first + 40)].strip()
        return crc32(f"{self.salts} {step}".encode(errors="replace"))

    def require_depth(self, depth: int, at: Position) -> None:
        if depth > limits.NESTING:
            raise ProgramError(f"this pattern is nested too deeply; the limit is {limits.NESTING}", at)


def _number(text: str, at: Position) -> Fraction:
    if len(text) > _MOST_DIGITS:
        raise ProgramError(f"this number is too long; the limit is {_MOST_DIGITS} digits", at)
    return ratio_from(text)
