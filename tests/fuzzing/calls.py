"""Programs that call what a language's table declares, with edge values and with each other's results."""

import re
from functools import cache

from lang.core.signature import parse_type
from lang.core.table import ANY_TYPE, substitute
from lang.languages import language_named
from tests.fuzzing.values import DIALECTS, program

_SPELLINGS = {
    "[]": "{0}[{1}]",
    "[]=": "{0}[{1}] = {2}",
    "<key>": None,
    "<play>": "play({0})",
    "<set_instrument>": "set_instrument({1})",
    "<tempo>": "tempo {0}",
    "<seed>": "seed {0}",
}
_DECLARED_AS = {"layers": "score", **dict.fromkeys(["whole", "steps", "key"], "auto")}


@cache
def signatures(language):
    table = language_named(language).table
    return [
        [builtin.signature for builtin in table.overloads(name)]
        for name in sorted(table.names())
        if not re.fullmatch(r"<[a-z]+>", name) or _SPELLINGS.get(name)
    ]


@cache
def _making(language, wanted):
    return [each for forms in signatures(language) for each in forms if each.result == wanted]


class Calls:
    def __init__(self, language, random):
        self.language, self.dialect, self.random = language, DIALECTS[language], random
        self.statements, self.variables = [], []

    def program(self, forms=None):
        for _ in range(1 if forms else self.random.choice([1, 1, 2])):
            signature = self._settled(
                self.random.choice(forms or self.random.choice(signatures(self.language)))
            )
            self._use(self._call(signature, self.random.choice([0, 0, 1, 2])), signature)
        self.statements += [self._output(name, of_type) for name, of_type in self.variables[-2:]]
        return program(self.language, "".join(each + self.dialect.end for each in self.statements))

    def _use(self, call, signature):
        name = signature.name
        is_change = name.endswith("=") and name[0] in ".[" and re.search(r"\w|\]", name)
        if str(signature.result) == "void" or is_change or name.startswith((".set", ".add")):
            self.statements.append(call)
        else:
            self.statements.append(self._output(self._variable(call, signature.result), signature.result))

    def _output(self, name, of_type):
        if self.language == "stretto" and self.random.random() < 0.7:
            if str(of_type) in self.dialect.playable and self.random.random() < 0.3:
                return f"loop {name}_loop = {name}"
            if use := {"signal": "play `c4*4`.pan({})", "target": "play C4q on {}"}.get(str(of_type)):
                return use.format(name)
        plays = str(of_type) in self.dialect.playable and self.random.random() < 0.7
        return (self.dialect.play if plays else self.dialect.show).format(name)

    def _variable(self, value, of_type):
        name = f"{'V' if str(of_type)[0].isupper() else 'v'}ar{len(self.variables)}"
        word = "int" if self.language == "beats" and str(of_type) == "bool" else str(of_type)
        word = _DECLARED_AS.get(word, word)
        self.statements.append(self.dialect.declaration.format(type=word, name=name, value=value))
        self.variables.append((name, of_type))
        return name

    def _settled(self, signature):
        plain = [name for name in self.dialect.values if "(" not in name]
        chosen = dict.fromkeys(ANY_TYPE, parse_type(self.random.choice(plain)))
        parameters = [each if each.is_function else substitute(each, chosen) for each in signature.parameters]
        return signature._replace(parameters=parameters, result=substitute(signature.result, chosen))

    def _value(self, wanted, depth):
        choice = self.random.choice
        if depth and (makers := _making(self.language, wanted)) and self.random.random() < 0.7:
            maker = choice(makers)
            if not maker.name.endswith("=") and not maker.name.startswith((".set", ".add", "<")):
                return self._call(self._settled(maker), depth - 1)
        if wanted.is_array:
            return f"[{', '.join(self._value(wanted.item, 0) for _ in range(choice([0, 1, 2, 2, 3, 12])))}]"
        values = self.dialect.values.get(str(wanted), "0").split("¦")
        # The first few are the mildest, and a call gets far only if most of its arguments are.
        return choice(values if self.random.random() < 0.7 else values[:3])

    def _call(self, signature, depth):
        name, parameters = signature.name, list(signature.parameters)
        if signature.is_value:
            return name
        parameters += parameters[-1:] * 2 * signature.variadic
        parameters = parameters[: self.random.randint(signature.required, len(parameters))]
        values = [self._value(each, depth) for each in parameters]
        if values and (name[0] in ".[" or name in ("++", "--")):
            values[0] = self._variable(values[0], parameters[0])
        return self._spelled(name, values)

    def _spelled(self, name, values):
        brackets = "[{}]" if self.language == "beats" else "({})"
        first, rest = "".join(values[:1]), ", ".join(values[1:])
        if name in _SPELLINGS:
            return _SPELLINGS[name].format(*values, "0", "0")
        if name == ".setSize":
            return f"{first}{name}({values[1]})"
        if name == ".setNote=":
            return f"{first}{name[:-1]}({rest})"
        if name == "[:]":
            return f"{first}[{values[1]}:{''.join(values[2:])}]"
        if re.fullmatch(r"\.\w+=", name):
            return f"{first}{name[:-1]} = {values[-1]}"
        if re.fullmatch(r"\.\w+", name):
            return first + name + (brackets.format(rest) if rest or self.language == "cflat" else "")
        if re.fullmatch(r"<\w+>", name):
            kind = name[1:-1]
            return (
                f"({first} as {kind})" if self.language == "midilc" else f"(new {kind}({', '.join(values)}))"
            )
        if name[0].isalpha():
            return name + brackets.format(", ".join(values))
        if name in (">>", "<<", "++", "--") and self.language != "beats":
            return first + name
        return f"({first} {name} {rest})" if rest else f"({name}{first})"
