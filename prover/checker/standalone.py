"""Checks audit certificates: python -I standalone.py CERTIFICATE..."""

import json
from collections.abc import Collection
from typing import Any

MOST_BYTES = 64 * 2**20


class Refusal(Exception):
    """Why a certificate does not pass. The subclass gives the exit code."""

    exit_code: int


class Invalid(Refusal):
    exit_code = 1


class Unreadable(Refusal):
    exit_code = 2


class TooCostly(Refusal):
    exit_code = 3


def require(holds: object, place: str, cause: str) -> None:
    if not holds:
        raise Invalid(f"{place}: {cause}")


def members(value: Any, place: str, names: Collection[str]) -> dict[str, Any]:
    require(type(value) is dict, place, "must be an object")
    for name in (*names, *value):
        require(name in value, place, f"lacks the field {name!r}")
        require(name in names, place, f"has the unknown field {name!a:.60}")
    return dict(value)


def items(value: Any, place: str, length: int | None = None) -> list[Any]:
    require(type(value) is list, place, "must be a list")
    require(length in (None, len(value)), place, f"must have {length} entries, not {len(value)}")
    return list(value)


def integer(value: Any, place: str, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Invalid(f"{place}: must be an integer from {least} to {most}")
    return value


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for name, value in pairs:
        if name in result:
            raise Invalid(f"the field {name!a:.60} occurs twice in one object")
        result[name] = value
    return result


def read(path: Any) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise Unreadable(f"can't be read: {getattr(error, 'strerror', error)}") from None


def parse(data: bytes) -> Any:
    if len(data) > MOST_BYTES:
        raise Unreadable(f"larger than {MOST_BYTES} bytes")
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except RecursionError:
        raise Unreadable("nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not JSON: {error}") from None
