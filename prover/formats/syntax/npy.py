"""NumPy's .npy arrays. An object array is a pickle, which is read into inert stand-ins."""

import io
import math
import pickle
import pickletools
import re
import warnings
from fractions import Fraction
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from prover.errors import InputError
from prover.formats.limits import MAX_CELLS, MAX_DIGITS, MAX_TERMS, check_limit
from prover.formats.syntax.numerals import parse_number
from prover.formats.syntax.source import Source
from prover.formats.syntax.text import quoted

_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, EOFError, SyntaxError, ArithmeticError)
_NUMERIC_KINDS = "biufc"
_OPCODES = re.compile(
    r"PROTO|FRAME|STOP|MARK|(STACK_)?GLOBAL|REDUCE|BUILD|MEMOIZE|(LONG_)?BIN(PUT|GET)|NONE|NEW(TRUE|FALSE)"
    r"|BININT[12]?|LONG1|BINFLOAT|(SHORT_)?BIN(BYTES|UNICODE|STRING)|EMPTY_(LIST|TUPLE)|TUPLE[123]?|APPENDS?"
)
_ADMITTED = re.compile(
    r"numpy\.(ndarray|dtype|_?core\.multiarray\.(_reconstruct|scalar))|fractions\.Fraction|_codecs\.encode"
)
_DEEPEST = 5


class _Pickled:
    """Records what the constructor of an array, a dtype or a number would have been given."""

    constructor = ""

    def __init__(self, *arguments: object) -> None:
        self.arguments = arguments
        self.state: Any = None

    def __setstate__(self, state: object) -> None:
        self.state = state


class _ArrayUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type:
        if not _ADMITTED.fullmatch(f"{module}.{name}"):
            raise InputError(
                f"the pickle asks for {quoted(f'{module}.{name}')}; only NumPy arrays are admitted"
            )
        return type(name, (_Pickled,), {"constructor": name})


def array_of(source: Source) -> Any:
    """The array, or the nested lists of numbers and arrays that an object array holds."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _load(source.data)
    except (*_DAMAGE, RecursionError, pickle.UnpicklingError, TokenError):
        raise InputError("the NumPy array is cut off or damaged") from None


def saved(array: Any) -> bytes:
    """The .npy file of an array of numbers."""
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def _load(data: bytes) -> object:
    stream = io.BytesIO(data)
    is_first_version = npy_format.read_magic(stream) == (1, 0)
    read_header = npy_format.read_array_header_1_0 if is_first_version else npy_format.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    body = memoryview(data)[stream.tell() :]
    if dtype.kind != "O":
        return _numbers(body, dtype, shape, is_fortran)
    _check_opcodes(bytes(body))
    return _Rebuilder(len(body)).value(_ArrayUnpickler(stream, encoding="latin-1").load(), 0)


def _check_opcodes(body: bytes) -> None:
    for count, (opcode, argument, _) in enumerate(pickletools.genops(body)):
        check_limit(count, MAX_TERMS, "the length of the pickle")
        if not _OPCODES.fullmatch(opcode.name):
            raise InputError(f"the pickle holds more than NumPy arrays (opcode {opcode.name})")
        # The unpickler would allocate as much as these two ask for.
        if opcode.name.endswith("PUT") and int(argument or 0) > count:
            raise ValueError("a memo index is out of range")
        if opcode.name == "FRAME" and int(argument or 0) > len(body):
            raise ValueError("a frame is longer than the pickle")


def _numbers(body: Any, dtype: np.dtype[Any], shape: tuple[int, ...], is_fortran: bool) -> object:
    flat = np.frombuffer(body, _numeric(dtype), _size(shape))
    return flat.reshape(shape, order="F" if is_fortran else "C")


def _numeric(dtype: np.dtype[Any]) -> np.dtype[Any]:
    if dtype.kind not in _NUMERIC_KINDS:
        raise InputError("the array does not hold numbers")
    return dtype


def _size(shape: tuple[int, ...]) -> int:
    if len(shape) > _DEEPEST or not all(type(side) is int and side > 0 for side in shape):
        raise InputError("the array is empty, or has more than five axes")
    check_limit(math.prod(shape), 3 * MAX_CELLS, "the size of the array")
    return math.prod(shape)


class _Rebuilder:
    """Turns stand-ins into arrays and numbers. Entries are counted, as a pickle may reuse a list."""

    def __init__(self, length: int) -> None:
        self._entries = 0
        self._most = min(3 * MAX_CELLS, 1000 * length)

    def value(self, item: Any, depth: int) -> object:
        if isinstance(item, int | float):
            return item
        check_limit(depth, 2 * _DEEPEST, "the nesting of lists in the array")
        if isinstance(item, list | tuple):
            self._count(len(item))
            return [self.value(each, depth + 1) for each in item]
        kind = item.constructor if isinstance(item, _Pickled) else None
        if kind == "_reconstruct":
            return self._array(item, depth)
        if kind == "scalar":
            return np.frombuffer(_bytes(item.arguments[1]), _numeric(_dtype(item.arguments[0])), 1)[0]
        if kind == "Fraction":
            return _fraction(*item.arguments)
        raise InputError("an object array must hold numbers, or lists or arrays of them")

    def _array(self, pickled: _Pickled, depth: int) -> object:
        _, shape, dtype, is_fortran, content = pickled.state
        self._count(_size(shape))
        if _dtype(dtype).kind != "O":
            return _numbers(_bytes(content), _dtype(dtype), shape, bool(is_fortran))
        if len(content) != _size(shape):
            raise ValueError("the array is not as long as it says")
        items: list[Any] = [self.value(each, depth + 1) for each in content]
        for side in reversed(shape):
            items = [items[start : start + side] for start in range(0, len(items), side)]
        return items[0]

    def _count(self, entries: int) -> None:
        self._entries += entries
        check_limit(self._entries, self._most, "the number of entries that the pickle unfolds to")


def _dtype(pickled: _Pickled) -> np.dtype[Any]:
    code, byte_order = pickled.arguments[0], pickled.state[1]
    if not re.fullmatch(r"[<>|=][A-Za-z]\d{1,2}", byte_order + code):
        raise InputError("the array does not hold numbers")
    return np.dtype("O" if str(code).startswith("O") else byte_order + code)


def _bytes(content: Any) -> Any:
    """Protocol 2 has no bytes, and spells them as text."""
    content = content.arguments[0] if isinstance(content, _Pickled) else content
    return content.encode("latin-1") if isinstance(content, str) else content


def _fraction(top: Any, bottom: Any = 1) -> object:
    if isinstance(top, str):
        return parse_number(top)
    check_limit(max(top.bit_length(), bottom.bit_length()), 4 * MAX_DIGITS, "the length in bits of a number")
    return Fraction(top, bottom)
