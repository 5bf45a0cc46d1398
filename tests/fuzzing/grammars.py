"""Programs grown from a grammar's rules, and real programs with parts exchanged."""

import re
from collections import defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path

from lark import Token
from lark.lexer import PatternStr

from lang.errors import ProgramError
from lang.languages import LANGUAGES
from lang.source import Source
from tests.fuzzing.values import DIALECTS, HUGE, program

_ROOT = Path(__file__).parents[2]
_TOKEN = re.compile(r'"[^"\n]*"|`[^`]*`|[0-9]+\.[0-9]+|[\w$#]+|[-+*/<>=!&|.]+|\S')
_NUMBERS = ["0", "1", "2", "3", "7", "(0-1)", "128", "1000", HUGE]
_STRAYS = [
    "\0",
    "²",
    "٣",
    "\\",
    "'",
    '"',
    "`",
    "é",
    "\n",
    "/*",
    "(:",
    "<--",
    "#alias a a\n",
    "\ud7ff",
    "{",
    ")",
]
_MARKS = "+= -= *= /= %= &= ++= ++ -- == != =:= .== .< < > <= >= * / % .+ .- [] ; C c4 q. none <a>"
_VARIABLES = {
    "stretto": "i = 2; p = C4q + D4q; a = [1, 2]; s = \"x\"; def int f(int n) { return n }; ",
    "cflat": "int i = 2; note p = (C 0 q); int[] a = [1, 2]; measure f = [p]; string s = \"x\"; ",
    "beats": "int i = 2; pitch p = 3; Note A = (0, 1); Measure F = new Measure[4]; String S = \"x\"; ",
    "midilc": "Number i = 2; Note p = C; Chord a = major(C); Sequence f = new_sequence(); Number s; ",
    "ecatz": "int i = 2; Note p = c4; int[] a = [1, 2]; Sequence f = [p]; String s = \"x\"; ",
    "cmajor": "int i = 2; pitch p = $C; int[] a = [1, 2]; dur s = (1,4); phrase f = (p, s) + (p, s); ",
}  # fmt: skip


@cache
def examples(language):
    """The short programs among the docs and sessions, with no comments."""
    pages = "".join(page.read_text(encoding="utf-8") for page in sorted(_ROOT.glob("docs/**/*.md")))
    texts = re.findall(rf"```{language}\n(.*?)```", pages, re.DOTALL)
    pieces = [path for ending in LANGUAGES[language].endings for path in _ROOT.glob(f"sessions/*{ending}")]
    texts += [path.read_text(encoding="utf-8") for path in sorted(pieces)]
    comments = r"//[^\n]*|/\*.*?\*/|\(:.*?:\)|<--.*?-->"
    return [re.sub(comments, "", text, flags=re.DOTALL) for text in texts if len(text) < 6000]


class Grammar:
    def __init__(self, language):
        self.language = language
        self.parser = import_module(
            f"lang.{language}.{'program' if language == 'beats' else 'language'}"
        ).PARSER
        lark = self.parser._lark
        self.rules = defaultdict(list)
        for rule in lark.rules:
            self.rules[rule.origin.name].append([symbol.name for symbol in rule.expansion])
        self.spans = {text: self._spans_in(text) for text in examples(language)}
        self.parts = defaultdict(list)
        for text, spans in self.spans.items():
            for kind, begin, end in spans:
                self.parts[kind].append(text[begin:end])
        self.words = {terminal.name: self._words_for(terminal) for terminal in lark.terminals}
        self.sizes = {name: 1 for name, words in self.words.items() if words}
        for _ in self.rules:
            for name, ways in self.rules.items():
                self.sizes[name] = min(map(self._size, ways))

    def grown(self, random):
        """A statement, after a few variables."""
        rule = "statement" if "statement" in self.rules else "_statement"
        rule = random.choice([rule, rule, "start", *["expression"] * 5])
        body, dialect = self._derived(rule, random, random.choice([1, 2, 2, 3, 4])), DIALECTS[self.language]
        if rule == "expression":
            body = dialect.show.format(body) + dialect.end
        return program(self.language, _VARIABLES[self.language] + body)

    def mutated(self, random):
        text = random.choice(examples(self.language))
        if self.spans[text] and random.random() < 0.5:
            kind, begin, end = random.choice(self.spans[text])
            is_grown = kind in self.rules and random.random() < 0.3
            part = self._derived(kind, random, 3) if is_grown else random.choice(self.parts[kind])
            return text[:begin] + part + text[end:]
        for _ in range(random.choice([1, 1, 2])):
            text = _with_token_changed(text, random)
        return text

    def _derived(self, name, random, budget):
        if name not in self.rules:
            return random.choice(self.words[name])
        ways = [way for way in self.rules[name] if self._size(way) < 1000]
        shortest = min(ways, key=self._size)
        # Most levels of precedence are passed through, or every expression would use every operator.
        is_level = len(shortest) == 1 and len(ways) < 10 and any(name in way for way in ways)
        way = shortest if budget <= 0 or (is_level and random.random() < 0.92) else random.choice(ways)
        return " ".join(self._derived(part, random, budget - (len(way) > 1)) for part in way)

    def _size(self, way):
        return sum(self.sizes.get(name, 1000) for name in way)

    def _words_for(self, terminal):
        if isinstance(terminal.pattern, PatternStr):
            return [terminal.pattern.value]
        if terminal.name == "NAME":
            variables = re.findall(r"(\w) =", _VARIABLES[self.language])
            others = [*sorted(set(self.parts["NAME"]))[::7], "print", "play", "length"]
            return variables * len(others) + others
        if word := re.match(r"[a-z]{2,}(?=\(\?)", terminal.pattern.value):
            return [word[0]]
        values = "¦".join(DIALECTS[self.language].values.values()).split("¦")
        marks = _MARKS.split()
        known = {*self.parts[terminal.name], *values, *marks, "\n"}
        return sorted(word for word in known if re.fullmatch(terminal.pattern.to_regexp(), word))

    def _spans_in(self, text):
        blanked = re.sub(r"(?m)^(?:import|from|#alias).*", lambda line: " " * len(line[0]), text)
        try:
            root = self.parser.parse(Source("example", blanked))
        except ProgramError:
            return []
        trees = [tree for tree in root.iter_subtrees_topdown() if not tree.meta.empty]
        tokens = root.scan_values(lambda child: isinstance(child, Token))
        return [(str(tree.data), tree.meta.start_pos, tree.meta.end_pos) for tree in trees] + [
            (token.type, token.start_pos, token.end_pos) for token in tokens
        ]


grammar_of = cache(Grammar)


def _with_token_changed(text, random):
    tokens = list(_TOKEN.finditer(text))
    if not tokens:
        return text
    token, other = random.choice(tokens), random.choice(tokens)[0]
    if (numbers := [each for each in tokens if each[0].isdigit()]) and random.random() < 0.4:
        token, new = random.choice(numbers), random.choice(_NUMBERS)
    else:
        new = random.choice(["", other, other, f"{token[0]} {token[0]}", token[0] + random.choice(_STRAYS)])
    return text[: token.start()] + new + text[token.end() :]
