"""Checks `import`, which runs another file and names what it defines and plays."""

import os
from collections.abc import Sequence
from dataclasses import replace

from lang import limits
from lang.check.checker import Checker
from lang.check.purity import effect_through
from lang.check.scope import Scope, Symbol, Usage, target_key
from lang.check.unit import check_unit
from lang.core import code, tree
from lang.core.code import Typed
from lang.core.language import Language, Reading
from lang.core.strip import Strip
from lang.core.types import PHRASE, STRING, VOID, Type, array_of
from lang.errors import ProgramError
from lang.files.text import decoded
from lang.languages import LANGUAGES, MIDI_ENDINGS, language_named, language_of
from lang.linking.bridging import bridged_forms
from lang.linking.played import run_imported
from lang.live.change import Change
from lang.source import Position, Source

_CHAIN = "imports under way"
_IMPORTED = "imported"


def check_import(at: Position, name: str, alias: str | None, checker: Checker, want: Type | None) -> Typed:
    if not checker.at_top_level:
        raise ProgramError("'import' can stand only at the top level, not inside other statements", at)
    path = os.path.join(at.source.folder, name)
    linker = _Linker(checker, at, f"{alias}." if alias else "")
    try:
        if name.lower().endswith(MIDI_ENDINGS):
            linker.link_song(path)
        elif language := language_of(name):
            linker.link_program(path, language_named(language))
        else:
            endings = [ending for entry in LANGUAGES.values() for ending in entry.endings]
            raise ProgramError(f"an imported file's name must end in {', '.join(endings)} or .mid")
    except ProgramError as error:
        error.at = error.at or at
        raise
    return Typed(code.last_of([*linker.steps, code.Constant(None)]), VOID)


class _Linker:
    def __init__(self, checker: Checker, at: Position, prefix: str) -> None:
        self._checker, self._at, self._prefix = checker, at, prefix
        self.steps: list[code.Value] = []
        symbols = checker.scope.symbols
        for stale in [
            name for name in symbols if prefix and name.removeprefix(target_key("")).startswith(prefix)
        ]:
            # What running code still uses stays, so that it is checked against the new file if that has it too.
            if not any(stale in usage.uses for usage in checker.scope.usages.values()):
                del symbols[stale]

    def link_song(self, path: str) -> None:
        from lang.files.midi import read_midi

        host = self._checker.host
        song = read_midi(host.read(path), os.path.normpath(path), host.warn)
        self._export("music", [Typed(code.Constant(song.music), PHRASE)])
        self._export("tracks", [Typed(code.Constant(Strip(song.tracks)), array_of(PHRASE))])
        self._export("track_names", [Typed(code.Constant(Strip(song.track_names)), array_of(STRING))])

    def link_program(self, path: str, language: Language) -> None:
        checker, at, name = self._checker, self._at, os.path.normpath(path)
        chain = (*checker.scope.memory.get(_CHAIN, (os.path.normpath(at.source.name),)), name)
        if name in chain[:-1]:
            raise ProgramError(f"these files import each other: {' → '.join(chain[chain.index(name) :])}")
        if len(chain) > limits.IMPORT_DEPTH:
            raise ProgramError(f"imports are nested too deeply; the limit is {limits.IMPORT_DEPTH}")
        source = Source(
            name, decoded(checker.host.read(path), name, language.name), os.path.dirname(path) or "."
        )
        statements, is_library = self._read(source, language)
        own_scope = Scope(f"{checker.scope.prefix}{self._prefix or name}/", memory={_CHAIN: chain})
        unit = check_unit(statements, language, own_scope, checker.host, interactive=is_library)
        whole = code.Constant(Change(Position(source, 0), statements, language, checker.host))
        music = code.Invoke(at, run_imported, [code.Closure([], unit.actions), whole], calls_back=True)
        played = checker.temporary()
        self.steps.append(code.Store(played, music))
        checker.scope.samples = {**checker.scope.samples, **unit.scope.samples}
        for symbol in unit.scope.symbols.values():
            if language is checker.language:
                self._export_own(symbol, unit.scope)
            elif symbol.name.isidentifier():
                self._export_foreign(symbol, language)
        if self._prefix and not (language is checker.language and "music" in unit.scope.symbols):
            self._export("music", [Typed(played, PHRASE)])

    def _read(self, source: Source, language: Language) -> tuple[Sequence[tree.Statement], bool]:
        try:
            return language.read(source, Reading(self._checker.host)), False
        except ProgramError as error:
            try:
                # It may lack only an entry point.
                return language.read(source, Reading(self._checker.host, interactive=True, memory={})), True
            except ProgramError:
                raise error from None

    def _export_own(self, symbol: Symbol, scope: Scope) -> None:
        forms = [Typed(form.variable, form.type) for form in symbol.forms]
        bare = symbol.name.removeprefix(target_key(""))
        if bare != symbol.name:
            self._export(bare, forms, as_instrument=True)
            if not self._prefix or bare in scope.symbols:
                return
        self._export(bare, forms, symbol.parameter_names)
        if found := effect_through(scope, Usage(uses={symbol.name: self._at})):
            self._checker.imported_effects[self._prefix + bare] = found[1]

    def _export_foreign(self, symbol: Symbol, language: Language) -> None:
        forms = [
            Typed(code.Invoke(self._at, wrap, [form.variable]), outer)
            for form in symbol.forms
            if form.type.is_function
            for outer, wrap in bridged_forms(language, form.type)
        ]
        if forms:
            self._export(symbol.name, forms, symbol.parameter_names if len(symbol.forms) == 1 else ())

    def _export(
        self,
        name: str,
        forms: Sequence[Typed],
        parameter_names: tuple[str, ...] = (),
        as_instrument: bool = False,
    ) -> None:
        key = target_key(self._prefix + name) if as_instrument else self._prefix + name
        fixed_as = _IMPORTED if self._prefix else ""
        symbols = [
            replace(
                self._checker.new_symbol(key, form.type), fixed_as=fixed_as, parameter_names=parameter_names
            )
            for form in forms
        ]
        self.steps += [
            code.Store(symbol.variable, form.code) for symbol, form in zip(symbols, forms, strict=True)
        ]
        self._checker.bind(replace(symbols[0], others=tuple(symbols[1:])))
