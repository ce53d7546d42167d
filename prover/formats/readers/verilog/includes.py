"""Put included files in place. slang is kept from opening any, as it would follow every path."""

import os
import re
from itertools import count
from pathlib import Path

from pyslang import SourceManager, ast, parsing, syntax

from prover.errors import InputError
from prover.formats.limits import MAX_FORMULA_BYTES, check_limit
from prover.formats.syntax import Source, line_at, located, quoted
from prover.workers.isolation import no_files

_MOST_INCLUDES = 100
_SITE = re.compile(r"`include\b")
_ARGUMENT = re.compile(r'[ \t]*+(?:"[^"\n]*+"|`\w++(?:\([^()\n]*+\))?)')
_IN_A_MACRO = re.compile(r"`define\b(?:.*\\\n)*+.*\Z")


class Text:
    """A file with its includes in place, and where each line of it comes from."""

    def __init__(self, source: Source, text: str) -> None:
        self._marks = count()
        self.text = _SITE.sub(self._mark, text)
        self._origins: list[tuple[tuple[str, ...], int]] = [((), line) for line in _numbers(text)]
        while "$include_" in self.text and (wanted := self._first_include()):
            start = self.text.find(wanted[0])
            line = line_at(self.text, start)
            with located(self.place(line)):
                argument = _ARGUMENT.match(self.text, start + len(wanted[0]))
                if not argument or wanted[1][:1] != '"' or _IN_A_MACRO.search(self.text, 0, start):
                    raise InputError("an `include needs a name in quotes, and can't be part of a macro")
                chain = self._origins[line - 1][0]
                name, data = _included(source, wanted[1][1:-1], chain)
                if chain.count(name) > 1:
                    raise InputError(f"{quoted(name)} includes itself")
                with located(name):
                    body = Source(data).text if data.strip() else ""
            self.text = f"{self.text[:start]}\n{_SITE.sub(self._mark, body)}\n{self.text[argument.end() :]}"
            self._origins[line:line] = [
                *(((*chain, name), at) for at in _numbers(body)),
                self._origins[line - 1],
            ]

    def place(self, line: int) -> str:
        """A line of `text`, as the user knows it."""
        chain, number = self._origins[min(line, len(self._origins)) - 1]
        return f"line {number}" + (f" of {quoted(chain[-1])}" if chain else "")

    def _mark(self, _: object) -> str:
        number = next(self._marks)
        check_limit(number + 1, _MOST_INCLUDES, "the number of includes")
        return f" $include_{number} "

    def _first_include(self) -> tuple[str, str] | None:
        """The first mark that the preprocessor lets through, and the token after it with macros expanded."""
        check_limit(len(self.text), MAX_FORMULA_BYTES, "the size in bytes with the included files")
        words: list[str] = []

        def collect(token: object) -> ast.VisitAction:
            if isinstance(token, parsing.Token):
                skipped = [each for trivia in token.trivia for each in trivia.getSkippedTokens()]
                for word in filter(None, (each.rawText for each in (*skipped, token))):
                    if words or word.startswith("$include_"):
                        words.append(word)
            return ast.VisitAction.Interrupt if len(words) > 1 else ast.VisitAction.Advance

        with no_files():
            syntax.SyntaxTree.fromText(self.text, SourceManager()).root.visit(collect)
        return (f"{words[0]} ", "".join(words[1:2])) if words else None


def _numbers(text: str) -> range:
    return range(1, text.count("\n") + 2)


def _included(source: Source, name: str, chain: tuple[str, ...]) -> tuple[str, bytes]:
    """The file beside the one that includes it, or else beside the user's file."""
    if not os.path.isabs(name) and ".." not in Path(name).parts:
        for path in (os.path.normpath(Path(each).parent / name) for each in (*chain[-1:], "")):
            if source.folder is not None and path not in source.included:
                _load(source, Path(os.path.realpath(source.folder)), path)
            if path in source.included:
                return path, source.included[path]
    raise InputError(
        f"{quoted(name)} can't be included: only a file on disk includes others, "
        "and only readable ones from its own folder and below"
    )


def _load(source: Source, folder: Path, name: str) -> None:
    path = Path(os.path.realpath(folder / name))
    if path.is_relative_to(folder) and os.path.isfile(path) and os.access(path, os.R_OK):
        check_limit(path.stat().st_size, MAX_FORMULA_BYTES, f"the size in bytes of {quoted(name)}")
        source.included[name] = path.read_bytes()
