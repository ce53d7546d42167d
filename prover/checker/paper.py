"""Checks the paper's certificate."""

from typing import Any

from .standalone import TooCostly

FORMAT = "exact-additive-slp-certificate-v1"


def check(certificate: dict[str, Any], source: bytes | None) -> tuple[dict[str, Any], list[str]]:
    raise TooCostly("the paper's certificate can't be checked yet")
