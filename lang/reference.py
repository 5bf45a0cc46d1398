"""The library's help and its reference page, both made from the declarations.

`python -m lang.reference` rewrites docs/library.md.
"""

import sys
import textwrap
from collections.abc import Iterable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from lang.core.table import Builtin
from lang.library import LIBRARY

PAGE = Path(__file__).parent.parent / "docs" / "library.md"
_MODULES = "lang.library."
_WIDTH = 100
_INTRODUCTION = """\
# The library

<!-- Made from the declarations in lang/library by `python -m lang.reference`. Do not edit it here. -->

`x.f(a)` is `f(x, a)`, and `x.f` is `f(x)`. A parameter with `=` may be left out. Each example is followed by `→`
and what the prompt shows for it. At the prompt, `:help NAME` shows a function or a subject.
In a signature, a capital letter stands for one type throughout:
"""


class Subject(NamedTuple):
    summary: str
    functions: Mapping[str, list[Builtin]]
    """The forms that each name has here."""


@cache
def subjects() -> Mapping[str, Subject]:
    """By the name of the library's module, in alphabetical order."""
    modules: dict[str, dict[str, list[Builtin]]] = {}
    homes = list(map(_home_of, LIBRARY.declared))
    module = next(filter(None, homes))
    for builtin, home in zip(LIBRARY.declared, homes, strict=True):
        # What is implemented outside the library belongs with the declaration before it.
        module = home or module
        if builtin.signature.name.isidentifier():
            modules.setdefault(module, {}).setdefault(builtin.signature.name, []).append(builtin)
    return {
        module.removeprefix(_MODULES): Subject(_summary_of(module), dict(sorted(functions.items())))
        for module, functions in sorted(modules.items())
    }


def help_for(name: str) -> str | None:
    """Plain text about the function or the subject of this name, or about both."""
    parts = [_entry(each.functions[name]) for each in subjects().values() if name in each.functions]
    if subject := subjects().get(name):
        parts.append(f"{_wrapped(subject.summary)}\n{_wrapped(', '.join(subject.functions), '    ')}")
    return "\n".join(parts) or None


def page() -> str:
    letters = [f"| `{letter}` | {_listed(types)} |" for letter, types in LIBRARY.families.items()]
    lines = [_INTRODUCTION, "| letter | types |", "|---|---|", "| `T`, `U` | any |", *letters, ""]
    lines += ["| subject | functions |", "|---|---|"]
    lines += [f"| [{name}](#{name}) | {_listed(each.functions)} |" for name, each in subjects().items()]
    for name, subject in subjects().items():
        entries = "\n\n".join(map(_entry, subject.functions.values()))
        lines += ["", f"## {name.capitalize()}", "", _wrapped(subject.summary), "", "```text", entries, "```"]
    return "\n".join(lines) + "\n"


def _entry(forms: list[Builtin]) -> str:
    """Forms with no help of their own come last, under the others."""
    lines = []
    for form in sorted(forms, key=lambda form: not form.help):
        lines.append(form.declaration)
        if form.help:
            lines.append(_wrapped(form.help, "    "))
        if form.example:
            gives = "" if form.gives is None else f"  →  {form.gives}"
            lines.append(textwrap.indent(form.example + gives, "      "))
    return "\n".join(lines)


def _home_of(builtin: Builtin) -> str | None:
    function = builtin.implementation
    parts = (function.func, *function.args) if isinstance(function, partial) else (function,)
    modules = (getattr(part, "__module__", None) or "" for part in parts)
    return next((module for module in modules if module.startswith(_MODULES)), None)


def _summary_of(module: str) -> str:
    return " ".join((sys.modules[module].__doc__ or "").split("\n\n")[0].split())


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent)


def _listed(names: Iterable[object]) -> str:
    return ", ".join(f"`{name}`" for name in names)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
