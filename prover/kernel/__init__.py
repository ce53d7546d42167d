"""The C++ hot loops. They are fast and untrusted: their callers replay whatever they find."""

from types import ModuleType

from prover.errors import MissingPartError


def native() -> ModuleType:
    """The compiled module."""
    from importlib import import_module

    try:
        return import_module("prover.kernel._native")
    except ImportError as error:
        raise MissingPartError(
            "the C++ kernel is not installed, and this job needs it: "
            "install a C++20 compiler (such as g++) and Python's headers, then reinstall cn122-prove"
        ) from error
