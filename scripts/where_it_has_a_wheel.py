"""A plug-in of the build: it adds a dependency only on the platforms of that package's wheels."""

from collections.abc import Mapping
from typing import Any

from packaging import tags


def dynamic_metadata(settings: Mapping[str, Any], project: Mapping[str, Any]) -> dict[str, list[str]]:
    """What joins `[project]`."""
    has_a_wheel = any(tag.abi == "abi3" and tag.platform in settings["platforms"] for tag in tags.sys_tags())
    return {"dependencies": [settings["requirement"]] * has_a_wheel}


def dynamic_wheel(settings: Mapping[str, Any]) -> dict[str, bool]:
    """So that an installer does not take an sdist's word for it."""
    return {"dependencies": True}
