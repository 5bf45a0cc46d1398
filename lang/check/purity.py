"""A loop may not change anything, even through the functions that it uses."""

from lang.check.checker import LOOP_RULE
from lang.check.scope import Effect, Scope, Usage
from lang.core import tree
from lang.errors import ProgramError
from lang.source import Source


def effect_through(scope: Scope, usage: Usage) -> tuple[str, Effect] | None:
    """A global that is used and that leads to an effect, and the effect."""
    seen: set[str] = set()
    for first in usage.uses:
        waiting = [first]
        while waiting:
            name = waiting.pop()
            if name not in seen and (used := scope.usages.get(name)):
                if used.effect:
                    return first, used.effect
                waiting += used.uses
            seen.add(name)
    return None


def require_pure_loops(scope: Scope, new_source: Source) -> None:
    for usage in scope.usages.values():
        if isinstance(usage.definition, tree.Loop) and (found := effect_through(scope, usage)):
            name, effect = found
            at = usage.uses[name] if usage.uses[name].source is new_source else effect.at
            loop = usage.definition.name
            raise ProgramError(f"loop '{loop}' uses '{name}', which would {effect.action}; {LOOP_RULE}", at)
