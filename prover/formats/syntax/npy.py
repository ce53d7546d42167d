"""NumPy's .npy arrays. An object array is a pickle, which is read into inert stand-ins."""

import io
import math
import pickle
import pickletools
import re
import warnings
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.lib import format as npy_format

from prover.errors import InputError
from prover.formats.limits import MAX_CELLS, MAX_TERMS, check_limit
from prover.formats.syntax.text import quoted

_DAMAGE = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    EOFError,
    SyntaxError,
    ArithmeticError,
    RecursionError,
)
_NUMERIC_KINDS = "biufc"
_OPCODES = re.compile(
    r"PROTO|FRAME|STOP|MARK|(STACK_)?GLOBAL|REDUCE|BUILD|MEMOIZE|(LONG_)?BIN(PUT|GET)|NONE|NEW(TRUE|FALSE)"
    r"|BININT[12]?|LONG1|BINFLOAT|(SHORT_)?BIN(BYTES|UNICODE)|EMPTY_(LIST|TUPLE)|TUPLE[123]?|APPENDS?"
)


class _Pickled:
    """Records what NumPy's constructors of an array or a dtype would have been given."""

    def __init__(self, *arguments: object) -> None:
        self.arguments = arguments
        self.state: Any = None

    def __setstate__(self, state: object) -> None:
        self.state = state


class _ArrayUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type:
        if not re.fullmatch(r"numpy\.(ndarray|dtype|_?core\.multiarray\._reconstruct)", f"{module}.{name}"):
            raise InputError(
                f"the pickle asks for {quoted(f'{module}.{name}')}; only NumPy arrays are admitted"
            )
        return _Pickled


def load_npy(data: bytes) -> Any:
    """The array, or the list of arrays that an object array holds."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return _load(data)
    except (*_DAMAGE, pickle.UnpicklingError, TokenError):
        raise InputError("the NumPy array is cut off or damaged") from None


def _load(data: bytes) -> object:
    stream = io.BytesIO(data)
    is_first_version = npy_format.read_magic(stream) == (1, 0)
    read_header = npy_format.read_array_header_1_0 if is_first_version else npy_format.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    body = memoryview(data)[stream.tell() :]
    if dtype.kind != "O":
        return _numbers(body, dtype, shape, is_fortran)
    _check_opcodes(bytes(body))
    return _rebuilt(_ArrayUnpickler(stream).load(), may_hold_arrays=True)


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
    if dtype.kind not in _NUMERIC_KINDS:
        raise InputError("the array does not hold numbers")
    return np.frombuffer(body, dtype, _size(shape)).reshape(shape, order="F" if is_fortran else "C")


def _size(shape: tuple[int, ...]) -> int:
    if len(shape) > 4 or not all(type(side) is int and side > 0 for side in shape):
        raise InputError("the array is empty, or has more than four axes")
    check_limit(math.prod(shape), 3 * MAX_CELLS, "the size of the array")
    return math.prod(shape)


def _rebuilt(pickled: _Pickled, *, may_hold_arrays: bool) -> object:
    _, shape, dtype, is_fortran, content = pickled.state
    code, byte_order = dtype.arguments[0], dtype.state[1]
    if not re.fullmatch(r"[<>|=][A-Za-z]\d{1,2}", byte_order + code):
        raise InputError("the array does not hold numbers")
    if not code.startswith("O"):
        return _numbers(content, np.dtype(byte_order + code), shape, bool(is_fortran))
    if may_hold_arrays and shape == (3,) and len(content) == 3:
        return [_rebuilt(each, may_hold_arrays=False) for each in content]
    if len(content) != _size(shape) or not all(isinstance(each, int | float) for each in content):
        raise InputError("an object array must hold numbers, or the three arrays U, V and W")
    return np.array(content, dtype=object).reshape(shape)
