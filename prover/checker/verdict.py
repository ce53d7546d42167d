"""What a check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from types import MappingProxyType
from typing import Any


class Status(StrEnum):
    """In the order of their exit codes. The last two share 3, as neither says whether the claims hold."""

    VALID = "valid"
    INVALID = "invalid"
    UNREADABLE = "unreadable"
    TOO_COSTLY = "too costly"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Verdict:
    """The outcome of one check. Only a valid verdict has `figures` and `confirmed`."""

    status: Status
    reason: str
    kind: str | None = None  # "paper", "audit", "orbit" or "evidence"; None if the input is none of them
    figures: Mapping[str, Any] = field(default_factory=dict, hash=False)
    confirmed: tuple[str, ...] = ()
    checker: str | None = None  # "lean" if only Lean could make it valid

    def __post_init__(self) -> None:
        object.__setattr__(self, "figures", _frozen(self.figures))

    @property
    def valid(self) -> bool:
        return self.status is Status.VALID

    @property
    def exit_code(self) -> int:
        return min(list(Status).index(self.status), 3)

    def __bool__(self) -> bool:
        """`if check_file(path):` must not pass a forgery."""
        return self.valid

    def __reduce__(self) -> tuple[Any, ...]:
        """Read-only mappings can't be pickled, and verdicts travel between processes."""
        figures = _plain(self.figures)
        return Verdict, (self.status, self.reason, self.kind, figures, self.confirmed, self.checker)

    def to_json(self) -> dict[str, Any]:
        """The verdict as plain data, with the figures at the top level."""
        head = {"status": self.status.value, "valid": self.valid, "kind": self.kind, "reason": self.reason}
        checker = {"checker": self.checker} if self.checker else {}
        return {**head, **checker, **_plain(self.figures), "confirmed": list(self.confirmed)}


def _frozen(value: Any) -> Any:
    if isinstance(value, Mapping):
        return MappingProxyType({key: _frozen(item) for key, item in value.items()})
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value
