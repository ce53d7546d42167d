"""Find the literal arrays in Python's syntax tree, and work out their entries. Nothing is run."""

import ast
import json
import operator
import re
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from prover.errors import InputError, LimitError
from prover.formats.limits import MAX_NESTING, MAX_PYTHON_BYTES, check_limit
from prover.formats.syntax import HEAD, Source, checked, located, quoted, to_number, whole_if_possible
from prover.formats.syntax.constants import without_sage_rings

_CODE = re.compile(r"^[ \t]*+(?:import [\w.]++[\w, .]*+(?:#|$)|from [\w.]++ import |def \w++\()", re.M)
_ARRAY_CALL = re.compile(r"\b(?:np|numpy|jnp|torch|tf|sp|sympy)\.\w++\(")
_NOTEBOOK = re.compile(r'\s*+\{\s*+"(?:cells|nbformat|metadata)"')
_MAGIC = re.compile(r"^[ \t]*+[%!].*", re.MULTILINE)
_NESTED_LIST = re.compile(
    r"[\[(]\s*+(?:#.{0,200}+\s*+){0,9}+[\[(]\s*+(?:[-+\d.]|[\w.]*?(?:Fraction|Rational)|\w{1,9}\(-?\d)"
)
_CONSTRUCTORS = frozenset(
    "array asarray matrix Matrix tensor Tensor as_tensor constant stack astype copy".split()  # noqa: SIM905
)
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_HOLDERS = (ast.stmt, ast.Module, ast.Dict, ast.Tuple, ast.List)
_TOO_DEEP = f"an expression is nested past the limit of {MAX_NESTING}"


@dataclass(eq=False)
class Literal:
    """An array as the source writes it."""

    node: ast.expr
    name: str
    scope: str
    """The function that holds it."""
    text: str
    is_changed: bool
    """Whether it is an operand of other code, or its name is written to again."""

    @property
    def line(self) -> int:
        """Where it starts."""
        return self.node.lineno

    @property
    def statement(self) -> str:
        """Source that gives this array alone, as doubtful as it is here."""
        value = f"({self.text})" + ".changed()" * self.is_changed
        return f"{self.name} = {value}" if self.name.isidentifier() else value

    @property
    def depth(self) -> int:
        """Its number of axes."""
        return len(_shape(self.node))

    @property
    def size(self) -> tuple[int, ...]:
        """The lengths of its first two axes."""
        return _shape(self.node)[:2]

    def value(self) -> Any:
        """Nested lists. A float stays one, as it may be rounded."""
        try:
            return _value(self.node)
        except RecursionError:
            raise LimitError(_TOO_DEEP) from None


def is_python(source: Source) -> bool:
    """Whether the file may be Python with a list of lists."""
    head = source.text[:HEAD]
    if _NOTEBOOK.match(head):
        return '"cell_type"' in head
    return bool((_CODE.search(head) or _ARRAY_CALL.search(head)) and _NESTED_LIST.search(source.text))


def literals_of(source: Source) -> list[Literal]:
    """The arrays of at least two axes, in the order of the file."""
    text = _MAGIC.sub("", _code_cells(source.text) if _NOTEBOOK.match(source.text) else source.text)
    text = without_sage_rings(text)
    is_surely_python = source.format or _CODE.search(text, 0, HEAD)
    try:
        check_limit(len(text), MAX_PYTHON_BYTES, "the size in bytes of Python source")
        tree = _parsed(text)
    except InputError:
        if is_surely_python:
            raise
        return []
    lines = text.encode(errors="replace").split(b"\n")
    writes = _writes(tree)
    try:
        return [
            Literal(node, name, scope, _text_of(node, lines), not is_held or writes[scope, name] > 1)
            for node, name, scope, is_held in _arrays(tree, "", "", True)
        ]
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None


def _code_cells(text: str) -> str:
    try:
        cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
        return "\n".join("".join(cell["source"]) for cell in cells).replace("\r", "")
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("the notebook is cut off or damaged") from None


def _parsed(text: str) -> ast.Module:
    """A title may stand above the code."""
    try:
        return _tree(text)
    except InputError:
        start = re.search(r"^(?:import |from |def |[\w, ]++=)", text, re.MULTILINE)
        if not start or re.search(r"[\[(]\s*+[-+\d]", text[: start.start()]):
            raise
        return _tree("\n" * text.count("\n", 0, start.start()) + text[start.start() :])


def _tree(text: str) -> ast.Module:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text.encode(errors="replace").decode())
    except SyntaxError as error:
        if "too many nested" in error.msg:
            raise LimitError(_TOO_DEEP) from None
        raise InputError(
            f"line {error.lineno or 1}: not valid Python: {ascii(error.msg[:100])[1:-1]}"
        ) from None
    except (RecursionError, MemoryError):
        raise LimitError(_TOO_DEEP) from None
    except ValueError:
        raise InputError("not valid Python") from None


def _text_of(node: ast.expr, lines: list[bytes]) -> str:
    part = lines[node.lineno - 1 : node.end_lineno]
    part[-1] = part[-1][: node.end_col_offset]
    part[0] = part[0][node.col_offset :]
    return b"\n".join(part).decode(errors="replace")


def _writes(tree: ast.Module) -> Counter[tuple[str, str]]:
    """How often each name is assigned in each function. Changing an entry counts everywhere."""
    counts: Counter[tuple[str, str]] = Counter()
    pending: list[tuple[ast.AST, str]] = [(tree, "")]
    while pending:
        node, scope = pending.pop()
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            counts[scope, node.id] += 1
        elif isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store):
            while isinstance(node, ast.Subscript):
                node = node.value
            counts.update({(scope, _name(node)), ("", _name(node))})
        elif not isinstance(node, ast.List) or isinstance(node.ctx, ast.Store):
            scope = node.name if isinstance(node, ast.FunctionDef) else scope
            pending += [(child, scope) for child in ast.iter_child_nodes(node)]
    return counts


def _name(node: ast.AST | None) -> str:
    name = getattr(node, "id", None) or getattr(node, "attr", None) or getattr(node, "value", None)
    if isinstance(node, ast.Tuple):
        return "x".join(
            str(getattr(each, "value", "")) for each in node.elts if isinstance(each, ast.Constant)
        )
    return name if isinstance(name, str) else ""


def _arrays(node: ast.AST, name: str, scope: str, is_held: bool) -> Iterator[tuple[ast.expr, str, str, bool]]:
    """Each array with its name, its function, and whether it is stored as it stands."""
    if isinstance(node, ast.expr) and len(_shape(node)) > 1:
        yield node, name, scope, is_held
        return
    children: Any = ((child, name) for child in ast.iter_child_nodes(node))
    if isinstance(node, ast.FunctionDef):
        scope = node.name
    elif isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
        children = [(node.value, _name(node.targets[0] if isinstance(node, ast.Assign) else node.target))]
    elif isinstance(node, ast.Dict):
        children = zip(node.values, map(_name, node.keys), strict=True)
    elif isinstance(node, ast.keyword):
        children = [(node.value, node.arg or "")]
    for child, label in children:
        yield from _arrays(child, label, scope, is_held and isinstance(node, _HOLDERS))


def _operand(node: ast.expr) -> ast.expr | None:
    """The array that a constructor, a transposition or a constant factor is applied to."""
    if isinstance(node, ast.Call) and _name(node.func) in _CONSTRUCTORS:
        if _name(node.func) in ("astype", "copy") and isinstance(node.func, ast.Attribute):
            return node.func.value
        is_plain = all(each.arg in ("dtype", "device") for each in node.keywords)
        return node.args[0] if node.args and is_plain and not _shape_is_given(node) else None
    if isinstance(node, ast.Attribute) and node.attr == "T":
        return node.value
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        return node.operand
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
        if _is_numeral(node.right) and not isinstance(node.left, ast.List | ast.Tuple):
            return node.left
        if _is_numeral(node.left) and isinstance(node.op, ast.Mult):
            return None if isinstance(node.right, ast.List | ast.Tuple) else node.right
    return None


def _shape_is_given(call: ast.Call) -> bool:
    return _name(call.func) == "stack" and len(call.args) > 1


def _shape(node: ast.expr) -> tuple[int, ...]:
    """The lengths along the first entries; empty for anything but an array that is mostly numbers."""
    if operand := _operand(node):
        shape = _shape(operand)
        return shape[::-1] if isinstance(node, ast.Attribute) else shape
    if not isinstance(node, ast.List | ast.Tuple) or not node.elts:
        return ()
    if inner := _shape(node.elts[0]):
        check_limit(len(inner), MAX_NESTING, "the nesting of brackets")
        return (len(node.elts), *inner)
    return (len(node.elts),) if 2 * sum(map(_is_numeral, node.elts)) >= len(node.elts) else ()


def _is_numeral(node: ast.expr) -> bool:
    if isinstance(node, ast.Constant):
        return isinstance(node.value, int | float | complex)
    if isinstance(node, ast.Call):
        return bool(node.args) and all(map(_is_numeral, node.args))
    if isinstance(node, ast.BinOp):
        return _is_numeral(node.left)
    return isinstance(node, ast.UnaryOp) and _is_numeral(node.operand)


def _value(node: ast.expr) -> Any:
    if isinstance(node, ast.List | ast.Tuple):
        return [_value(each) for each in node.elts]
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        return node.value
    if isinstance(node, ast.Constant) and isinstance(node.value, complex):
        with located(f"line {node.lineno}"):
            return to_number(node.value)
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.UAdd):
        return _combined(node, operator.mul, -1 if isinstance(node.op, ast.USub) else 1, _value(node.operand))
    operand = _operand(node)
    if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
        left, right = _value(node.left), _value(node.right)
        if operand or not (isinstance(left, list) or isinstance(right, list)):
            return _combined(node, _OPERATORS[type(node.op)], left, right)
    elif isinstance(node, ast.Attribute) and operand and len(_shape(operand)) == 2:
        rows = _value(operand)
        if all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
            return list(map(list, zip(*rows, strict=True)))
    elif isinstance(node, ast.Call) and operand:
        return _cast(node, _value(operand))
    elif isinstance(node, ast.Call) and _name(node.func) in ("Fraction", "Rational", "S", "Integer"):
        parts = [_value(each) for each in node.args]
        if len(parts) in (1, 2) and not any(isinstance(each, list) for each in parts):
            return _combined(node, operator.truediv, *[*parts, 1][:2])
    raise InputError(f"line {node.lineno}: {quoted(ast.unparse(node))} is not a literal number or array")


def _cast(call: ast.Call, value: Any) -> Any:
    """NumPy would round or wrap what its type can't hold."""
    types = [*call.args[_name(call.func) != "astype" :], *(each.value for each in call.keywords)]
    kind = re.match(r"u?int(?:8$)?|bool|", _name(types[0]) if types else "")
    if not kind or not kind[0]:
        return value
    ranges = {"bool": range(2), "int8": range(-128, 128), "uint8": range(256), "uint": range(2**63)}
    pending = [value]
    while pending:
        each = pending.pop()
        if isinstance(each, list):
            pending += each
        elif each % 1 or (kind[0] in ranges and int(each) not in ranges[kind[0]]):
            raise InputError(f"line {call.lineno}: the type {quoted(_name(types[0]))} can't hold an entry")
    return value


def _combined(node: ast.expr, operation: Any, left: Any, right: Any) -> Any:
    """Exactly, so that 1/3 is a third. At most one side is an array."""
    if isinstance(left, list):
        return [_combined(node, operation, each, right) for each in left]
    if isinstance(right, list):
        return [_combined(node, operation, left, each) for each in right]
    if operation is operator.mul and left in (1, -1):
        return left * right
    with located(f"line {node.lineno}"):
        exact = [checked(to_number(each)) for each in (left, right)]
        if operation is operator.truediv and not right:
            raise InputError("divides by zero")
        result = checked(whole_if_possible(operation(Fraction(exact[0]), exact[1])))
    is_rounded = any(isinstance(each, float) and each % 1 for each in (left, right))
    return float(result) if is_rounded else result
