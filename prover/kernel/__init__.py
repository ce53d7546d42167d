"""The C++ hot loops. They are fast and untrusted: their callers replay whatever they find."""

from importlib import import_module
from types import ModuleType

from prover.errors import MissingPartError


def native() -> ModuleType:
    """The compiled module."""
    try:
        return import_module("prover.kernel._native")
    except ImportError as error:
        raise MissingPartError(
            f"the C++ kernel is not installed, and this job needs it{_cause(error)}: "
            "install a C++20 compiler (such as g++) and Python's headers, then reinstall cn122-prove"
        ) from error


def _cause(error: ImportError) -> str:
    try:
        return f" (its build failed: {import_module('prover.kernel._unbuilt').REASON})"
    except ImportError:
        return "" if isinstance(error, ModuleNotFoundError) else f" (it does not load: {error})"
