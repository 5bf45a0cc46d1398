"""Whether control can run off the end of a statement."""

from lang.core import tree


def always_leaves(node: tree.Statement | None) -> bool:
    match node:
        case tree.Return():
            return True
        case tree.Block():
            return any(map(always_leaves, node.statements))
        case tree.If():
            return always_leaves(node.then) and always_leaves(node.otherwise)
        case tree.While() if not _jumps(node.body, tree.Break):
            runs_once = not node.tests_first and not _jumps(node.body, tree.Continue)
            return _is_always_true(node.condition) or (runs_once and always_leaves(node.body))
    return False


def _is_always_true(condition: tree.Expression | None) -> bool:
    return condition is None or (isinstance(condition, tree.Literal) and bool(condition.value))


def _jumps(node: tree.Statement | None, kind: type[tree.Statement]) -> bool:
    match node:
        case tree.Block():
            return any(_jumps(statement, kind) for statement in node.statements)
        case tree.If():
            return _jumps(node.then, kind) or _jumps(node.otherwise, kind)
    return isinstance(node, kind)
