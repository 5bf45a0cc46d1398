"""The names that stand at the prompt, with their types, as completion and signature hints need them."""

import contextlib
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lang.check import overloads
from lang.check.checker import Checker
from lang.check.scope import Scope, Symbol, target_key
from lang.check.unit import check_unit
from lang.core import tree
from lang.core.guard import guarded
from lang.core.language import Reading
from lang.core.runtime import Host
from lang.core.signature import Signature, parse_signature
from lang.core.table import ANY_TYPE, Builtin
from lang.core.types import STRING, TARGET, Type
from lang.errors import ProgramError
from lang.languages import language_named
from lang.live.archive import Silenced
from lang.source import Position, Source
from lang.stretto.words import TYPE_NAMES
from repl.highlight import keywords_of
from repl.terminal.context import Call
from repl.terminal.hints import CallHint, Candidate
from synth.catalog import INSTRUMENTS

_CHECK_SECONDS = 0.5
_LOOP_VARIABLES = {"pass": "int", "bar": "int", "last": "phrase"}
_TYPED_NAME = re.compile(rf"\b((?:{'|'.join(TYPE_NAMES)})(?:\[\])*)[ \t]+([^\W\d]\w*)(?=\s*[,)=;\n])")
_ASSIGNMENT = re.compile(r"(?m)(?:^|[;{])[ \t]*([^\W\d]\w*[ \t]*=[^=>;\n][^;\n]*)(?=[;\n])")
_MOST_ASSIGNMENTS = 20
_PARAMETER = re.compile(r"(?:[^,()]|\([^()]*\))+")


class Form(NamedTuple):
    """One way to call a name."""

    signature: Signature
    callee: Builtin | Symbol

    @property
    def declaration(self) -> str:
        signature = self.signature
        if isinstance(self.callee, Builtin):
            return self.callee.declaration
        pairs = zip(signature.parameters, signature.names, strict=True)
        parameters = ", ".join(f"{of_type} {name}".strip() for of_type, name in pairs)
        return f"{signature.result} {signature.name}({parameters})"

    @property
    def help(self) -> str:
        return self.callee.help if isinstance(self.callee, Builtin) else ""


class Vocabulary:
    def __init__(self, language: str, scope: Scope, host: Host, text: str) -> None:
        """The text is what has been typed of this input, and may declare names of its own."""
        self._language, self._host = language_named(language), Silenced(host)
        self._table = self._language.table
        self.is_stretto = language == "stretto"
        self.scope = scope
        if self.is_stretto:
            self._adopt_names_in(text)

    def names(self) -> Iterator[Candidate]:
        for name, symbol in sorted(self.scope.symbols.items()):
            if name.isidentifier():
                yield self._own(name, symbol)
            elif " " not in name and "." in name:
                yield Candidate(name.partition(".")[0], "import")
        yield from map(Candidate, keywords_of(self._language.name))
        for name in sorted(filter(str.isidentifier, self._table.names())):
            yield self._offer(name, self._forms(name)[0])

    def methods(self, receiver: str) -> Iterator[Candidate]:
        """What may follow this expression and a dot. If its type is not known, any function may."""
        prefix, symbols = f"{receiver}.", self.scope.symbols
        if members := [name for name in symbols if name.startswith(prefix)]:
            yield from (self._own(name.removeprefix(prefix), symbols[name]) for name in sorted(members))
            return
        of_type = self._type_of(receiver)
        fitting = []
        for name in {*symbols, *self._table.names()}:
            word = name.removeprefix(".")
            if word.isidentifier() and (forms := self._taking(of_type, self._forms(name))):
                is_generic = forms[0].signature.parameters[0] in ANY_TYPE
                fitting.append((name not in symbols, is_generic, self._offer(word, forms[0])))
        yield from (candidate for _, _, candidate in sorted(fitting))

    def instruments(self) -> Iterator[Candidate]:
        for name, symbol in self.scope.symbols.items():
            if symbol.type == TARGET:
                yield Candidate(name.removeprefix(target_key("")), "", "your own instrument")
        yield from (Candidate(name, "", help_) for name, help_ in INSTRUMENTS.items())
        for name in sorted(filter(str.isidentifier, self._table.names())):
            for form in self._forms(name):
                if form.signature.result == TARGET and form.signature.parameters[:1] == (STRING,):
                    yield self._offer(name, form)

    def loops(self) -> list[str]:
        return sorted(self.scope.loops)

    def defined_names(self) -> list[str]:
        return sorted({key.split()[-1] for key in self.scope.definitions})

    def describe(self, call: Call) -> CallHint | None:
        forms, argument = self._forms_of(call)
        if not forms:
            return None
        text = self._spelled_out(forms[0])
        opening = text.find(f"{forms[0].signature.name}(") + len(forms[0].signature.name) + 1
        parameters = list(_PARAMETER.finditer(text, opening, len(text) - 1))
        others = len({form.declaration for form in forms}) - 1
        more = f"  (+{others} more)" if others else ""
        if parameters and forms[0].signature.variadic:
            argument = min(argument, len(parameters) - 1)
        if argument >= len(parameters):
            return CallHint(text, "", more, forms[0].help)
        end = parameters[argument].end()
        start = end - len(parameters[argument][0].lstrip())
        return CallHint(text[:start], text[start:end], text[end:] + more, forms[0].help)

    def parameters_taking(self, call: Call | None, *types: Type) -> list[tuple[str, str]]:
        """The function's and the parameter's name, for each form that takes one of these at the cursor."""
        forms, argument = self._forms_of(call) if call else ([], 0)
        return [
            (signature.name, signature.names[argument])
            for signature, _ in forms
            if signature.parameters[argument : argument + 1] in [(each,) for each in types]
        ]

    def _forms_of(self, call: Call) -> tuple[list[Form], int]:
        """The likeliest first, and which argument the cursor is at."""
        forms, argument = self._forms(call.name), call.argument
        if call.receiver and (imported := self._forms(f"{call.receiver}.{call.name}")):
            forms, argument = imported, argument - 1
        elif call.receiver:
            forms = self._taking(self._type_of(call.receiver), forms) or forms
        forms = [form for form in forms if not form.signature.is_value]
        return sorted(forms, key=lambda form: len(form.signature.parameters) <= argument), argument

    def _forms(self, name: str) -> list[Form]:
        own = self.scope.symbols[name].forms if name in self.scope.symbols else ()
        return [
            *(Form(*overloads.Candidate.of(symbol)) for symbol in own if symbol.type.is_function),
            *(Form(builtin.signature, builtin) for builtin in self._table.overloads(name)),
        ]

    def _taking(self, first: Type | None, forms: list[Form]) -> list[Form]:
        """The forms whose first parameter takes this type, the closest first."""
        forms = [form for form in forms if form.signature.parameters]
        if first is None:
            return forms
        fitting = []
        for form in forms:
            head = form.signature._replace(parameters=form.signature.parameters[:1], required=1)
            for fit in overloads.ranked(
                [overloads.Candidate(head, form.callee)], [first], self._table.conversions
            ):
                fitting.append((isinstance(form.callee, Builtin), fit.cost, form))
        return [form for _, _, form in sorted(fitting, key=lambda each: each[:2])]

    def _spelled_out(self, form: Form) -> str:
        """A declaration may use a letter for several types; this form has one of them."""
        text, signature = form.declaration, form.signature
        if not isinstance(form.callee, Builtin) or not re.search(r"\b[A-Z]\b", text):
            return text
        written = parse_signature(text)
        for letter in self._table.families:
            for generic, actual in zip(written.parameters, signature.parameters, strict=True):
                while generic.is_array:
                    generic, actual = generic.item, actual.item
                if generic == letter:
                    text = re.sub(rf"\b{letter}\b", str(actual), text)
        return text

    def _offer(self, text: str, form: Form) -> Candidate:
        return Candidate(text, self._spelled_out(form), form.help)

    def _own(self, text: str, symbol: Symbol) -> Candidate:
        if symbol.type.is_function:
            return self._offer(text, Form(*overloads.Candidate.of(symbol)))
        return Candidate(text, f"{self._language.describe(symbol.type)} {text}")

    def _type_of(self, expression: str) -> Type | None:
        source = Source("", expression if self.is_stretto else f"{expression};")

        def check() -> Type | None:
            match self._language.read(source, Reading(self._host, True, dict(self.scope.memory))):
                case [tree.Evaluate() as statement]:
                    checker = Checker(self._language, self.scope.copy(), self._host, interactive=True)
                    return checker.value(statement.expression).type
            return None

        try:
            return guarded(check, Position(source, 0), _CHECK_SECONDS)
        except ProgramError:
            return (
                TARGET if expression in INSTRUMENTS or target_key(expression) in self.scope.symbols else None
            )

    def _adopt_names_in(self, text: str) -> None:
        """Parameters and locals become globals of a scope that is thrown away."""
        declarations = [f"{of_type} {name}" for of_type, name in _TYPED_NAME.findall(text)]
        if re.search(r"\bloop\s+\w+[^={]*[={]", text):
            declarations += [f"{of_type} {name}" for name, of_type in _LOOP_VARIABLES.items()]
        for declaration in [*declarations, *_ASSIGNMENT.findall(text)][-_MOST_ASSIGNMENTS:]:
            self._adopt(Source("", declaration))

    def _adopt(self, source: Source) -> None:
        def check() -> Scope:
            statements = self._language.read(source, Reading(self._host))
            return check_unit(statements, self._language, replace(self.scope, usages={}), self._host).scope

        with contextlib.suppress(ProgramError):
            self.scope = guarded(check, Position(source, 0), _CHECK_SECONDS)
