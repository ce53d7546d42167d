"""Keep Python's collector of cycles out of the way: on a large scheme it took a quarter of an audit."""

import contextlib
import gc
from collections.abc import Iterator

_ALLOCATIONS = 500_000
"""Between two of its passes. Forms and gates are tuples by the million, and form no cycles."""


@contextlib.contextmanager
def rarely_collecting() -> Iterator[None]:
    """The caller's own setting returns afterwards."""
    before = gc.get_threshold()
    if not 0 < before[0] < _ALLOCATIONS:
        yield
        return
    gc.set_threshold(_ALLOCATIONS)
    try:
        yield
    finally:
        gc.set_threshold(*before)
