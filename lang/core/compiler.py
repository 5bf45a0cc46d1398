"""Compiles checked code to Python's AST, and that to a function.

No user text becomes an identifier: values and built-ins are bound to numbered names, and globals are
keys of a dictionary. A node's line number is its index in a list of source positions.
"""

import ast
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from typing import Any, TypeVar

from lang import limits
from lang.core import code
from lang.core.runtime import evaluation
from lang.core.speed import cacheable_globals, needs_overflow_check
from lang.errors import ProgramError
from lang.source import Position

POSITIONS = "__positions__"
_GLOBALS = "globals_"
_LOAD, _STORE = ast.Load(), ast.Store()
_LITERAL_TYPES = (type(None), bool, int, float, str)
Placed = TypeVar("Placed", ast.expr, ast.stmt)


def compile_actions(actions: Sequence[code.Action], at: Position) -> Callable[[], Any]:
    compiler = _Compiler(at)
    module = ast.Module([compiler.function("main", code.Closure((), actions))], [])
    exec(compile(ast.fix_missing_locations(module), "<stretto>", "exec"), compiler.namespace)
    main: Callable[[], Any] = compiler.namespace["main"]
    return main


class _Compiler:
    def __init__(self, at: Position) -> None:
        self.positions = [at]
        self.namespace: dict[str, Any] = {"__builtins__": {}, POSITIONS: self.positions}
        self._bound: dict[int, str] = {}
        self._definitions: list[ast.stmt] = []
        self._cached: dict[code.Variable, str] = {}
        self._before_continue: Callable[[], list[ast.stmt]] = list
        self._uses_globals = False
        self._function_numbers = count()

    def function(self, name: str, closure: code.Closure) -> ast.stmt:
        outer = self._definitions, self._cached, self._uses_globals
        self._definitions, self._cached, self._uses_globals = [], {}, False
        body = self.block(closure.body)
        if self._uses_globals:
            current = ast.Attribute(self._call(evaluation, []), "globals", _LOAD)
            body.insert(0, ast.Assign([ast.Name(_GLOBALS, _STORE)], current))
        self._definitions, self._cached, self._uses_globals = outer
        arguments = ast.arguments(
            posonlyargs=[],
            args=[ast.arg(parameter.slot) for parameter in closure.parameters],
            kwonlyargs=[ast.arg(variable.slot) for variable in closure.captured],
            kw_defaults=[None] * len(closure.captured),
            defaults=[],
        )
        return ast.FunctionDef(name=name, args=arguments, body=body, decorator_list=[])

    def block(self, actions: Sequence[code.Action]) -> list[ast.stmt]:
        statements: list[ast.stmt] = []
        for action in actions:
            outer, self._definitions = self._definitions, []
            compiled = [self._placed(each, action.at) for each in self._action(action)]
            statements += self._definitions + compiled
            self._definitions = outer
        return statements or [ast.Pass()]

    def _action(self, action: code.Action) -> list[ast.stmt]:
        match action:
            case code.Do(_, code.Store(variable, value)):
                return [ast.Assign([self._variable(variable, _STORE)], self.value(value))]
            case code.Do(_, value):
                return [ast.Expr(self.value(value))]
            case code.Branch(_, condition, then, otherwise):
                return [ast.If(self.value(condition), self.block(then), self.block(otherwise))]
            case code.Jump(_, leaves_loop):
                return [ast.Break()] if leaves_loop else [*self._before_continue(), ast.Continue()]
            case code.Leave(_, value):
                return [ast.Return(self.value(value))]
        assert isinstance(action, code.Repeat | code.Each)
        return [self._loop(action)] if self._cached else self._loop_with_cached_globals(action)

    def _loop_with_cached_globals(self, loop: code.Repeat | code.Each) -> list[ast.stmt]:
        read, written = cacheable_globals(loop)
        names = {variable: f"cached{number}" for number, variable in enumerate(read)}
        fetch = [ast.Assign([ast.Name(names[each], _STORE)], self._variable(each, _LOAD)) for each in read]
        put_back = [
            ast.Assign([self._variable(each, _STORE)], ast.Name(names[each], _LOAD)) for each in written
        ]
        self._cached = names
        compiled = self._loop(loop)
        self._cached = {}
        return [*fetch, compiled, *put_back]

    def _loop(self, loop: code.Repeat | code.Each) -> ast.stmt:
        def end_of_turn() -> list[ast.stmt]:
            if isinstance(loop, code.Each):
                return []
            leave = (
                [] if loop.tests_first else [ast.If(self.value(loop.condition), [ast.Pass()], [ast.Break()])]
            )
            return [*self.block(loop.step), *leave]

        outer, self._before_continue = self._before_continue, end_of_turn
        body = self.block(loop.body) + end_of_turn()
        self._before_continue = outer
        if isinstance(loop, code.Each):
            return ast.For(self._variable(loop.variable, _STORE), self.value(loop.items), body, [])
        return ast.While(self.value(loop.condition) if loop.tests_first else ast.Constant(True), body, [])

    def value(self, value: code.Value) -> ast.expr:
        compiled = self._unchecked(value)
        if not (isinstance(value, code.Invoke) and needs_overflow_check(value)):
            return compiled
        bits = ast.Call(
            ast.Attribute(ast.NamedExpr(ast.Name("whole", _STORE), compiled), "bit_length", _LOAD), [], []
        )
        fits = ast.Compare(bits, [ast.LtE()], [ast.Constant(limits.NUMBER_BITS)])
        return ast.IfExp(
            fits, ast.Name("whole", _LOAD), self._placed(self._call(refuse_big_number, []), value.at)
        )

    def _unchecked(self, value: code.Value) -> ast.expr:
        match value:
            case code.Constant(constant) if type(constant) in _LITERAL_TYPES:
                return ast.Constant(constant)  # type: ignore[arg-type]
            case code.Constant(constant):
                return self._name_for(constant)
            case code.Variable():
                return self._variable(value, _LOAD)
            case code.Store(variable, stored):
                target = self._variable(variable, _STORE)
                if isinstance(target, ast.Name):
                    return ast.NamedExpr(target, self.value(stored))
                return self._call(
                    _store, [ast.Name(_GLOBALS, _LOAD), ast.Constant(variable.slot), self.value(stored)]
                )
            case code.Invoke(at, code.Inline(build), arguments):
                # Overflow is checked once, where a whole expression of such operations ends.
                return self._placed(build(*map(self._unchecked, arguments)), at)
            case code.Invoke(at, function, arguments):
                return self._placed(self._call(function, [self.value(each) for each in arguments]), at)
            case code.Apply(at, callee, arguments):
                return self._placed(
                    ast.Call(self.value(callee), [self.value(each) for each in arguments], []), at
                )
            case code.Choice(condition, then, otherwise):
                return ast.IfExp(self.value(condition), self.value(then), self.value(otherwise))
            case code.Pack(items):
                return ast.Tuple([self.value(item) for item in items], _LOAD)
            case code.Pick(packed, index):
                return ast.Subscript(self.value(packed), ast.Constant(index), _LOAD)
        assert isinstance(value, code.Closure)
        return self._closure(value)

    def _closure(self, closure: code.Closure) -> ast.expr:
        name = f"function{next(self._function_numbers)}"
        definition = self.function(name, closure)
        self._definitions.append(definition)
        if not closure.captured:
            return ast.Name(name, _LOAD)
        captured = [ast.keyword(each.slot, self._variable(each, _LOAD)) for each in closure.captured]
        return ast.Call(self._name_for(partial), [ast.Name(name, _LOAD)], captured)

    def _variable(self, variable: code.Variable, context: ast.expr_context) -> ast.expr:
        if not variable.is_global or variable in self._cached:
            return ast.Name(self._cached.get(variable, variable.slot), context)
        self._uses_globals = True
        return ast.Subscript(ast.Name(_GLOBALS, _LOAD), ast.Constant(variable.slot), context)

    def _call(self, function: object, arguments: list[ast.expr]) -> ast.expr:
        return ast.Call(self._name_for(function), arguments, [])

    def _name_for(self, value: object) -> ast.expr:
        name = self._bound.setdefault(id(value), f"bound{len(self._bound)}")
        self.namespace[name] = value
        return ast.Name(name, _LOAD)

    def _placed(self, node: Placed, at: Position) -> Placed:
        node.lineno = node.end_lineno = len(self.positions)
        node.col_offset = node.end_col_offset = 0
        self.positions.append(at)
        return node


def _store(slots: dict[str, Any], slot: str, value: Any) -> Any:
    slots[slot] = value
    return value


def refuse_big_number() -> None:
    raise ProgramError(f"this number is too big; the limit is {limits.NUMBER_BITS:,} bits, about 300 digits")
