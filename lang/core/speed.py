"""The two analyses that let a program's integer loops run about as fast as Python's own."""

from collections.abc import Iterator

from lang.core import code

_SMALL_STEP = 2**32


def needs_overflow_check(operation: code.Invoke) -> bool:
    """Adding a constant cannot reach the limit in any lifetime, so counters go unchecked."""
    inline = operation.implementation
    if not (isinstance(inline, code.Inline) and inline.may_overflow):
        return False
    others = [argument for argument in operation.arguments if not _is_small_constant(argument)]
    if inline.multiplies or len(others) > 1:
        return True
    return any(isinstance(other, code.Invoke) and needs_overflow_check(other) for other in others)


def cacheable_globals(loop: code.Action) -> tuple[list[code.Variable], list[code.Variable]]:
    """The globals that a loop may keep in locals while it runs, and those of them that it writes."""
    used: dict[code.Variable, None] = {}
    written: dict[code.Variable, None] = {}
    for part in _parts(loop):
        if isinstance(part, code.Apply | code.Closure | code.Leave) or getattr(part, "calls_back", False):
            return [], []
        if isinstance(part, code.Variable) and part.is_global:
            used[part] = None
        elif isinstance(part, code.Store) and part.variable.is_global:
            written[part.variable] = None
    return list(used), list(written)


def _is_small_constant(value: code.Value) -> bool:
    return (
        isinstance(value, code.Constant) and isinstance(value.value, int) and abs(value.value) < _SMALL_STEP
    )


def _parts(root: code.Action) -> Iterator[object]:
    waiting: list[object] = [root]
    while waiting:
        part = waiting.pop()
        if isinstance(part, list | tuple):
            waiting += part
        elif isinstance(part, code.Action | code.Value):
            yield part
            if not isinstance(part, code.Constant):
                waiting += [getattr(part, field) for field in part.__match_args__]  # type: ignore[union-attr]
