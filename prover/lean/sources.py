"""The Lean project that ships with the package."""

import re
from pathlib import Path

PROJECT = Path(__file__).with_name("project")

_IMPORT = re.compile(r"^import (\S+)\n", re.MULTILINE)


def files() -> dict[str, bytes]:
    """All that a build reads, by its path in the project."""
    modules = [path for pattern in ("*.lean", "[A-Z]*/**/*.lean") for path in PROJECT.glob(pattern)]
    paths = sorted([*modules, PROJECT / "lakefile.toml", PROJECT / "lean-toolchain"])
    return {path.relative_to(PROJECT).as_posix(): path.read_bytes() for path in paths}


def pinned_version() -> str:
    """The version of Lean that the proofs are written for."""
    return (PROJECT / "lean-toolchain").read_text("utf-8").strip().rpartition(":v")[2]


def joined(*modules: str) -> str:
    """These modules as one text without imports, each after all that it needs."""
    texts: dict[str, str] = {}

    def visit(module: str) -> None:
        if module not in texts:
            text = PROJECT.joinpath(*module.split(".")).with_suffix(".lean").read_text("utf-8")
            for needed in _IMPORT.findall(text):
                visit(needed)
            texts[module] = _IMPORT.sub("", text)

    for module in modules:
        visit(module)
    return "\n".join(texts.values())
