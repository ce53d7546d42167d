"""Run a lark grammar within the limits, and turn its complaints into one line."""

from typing import Any

from lark import Lark, UnexpectedCharacters, UnexpectedToken

from prover.errors import InputError
from prover.formats.limits import MAX_NESTING, MAX_TERMS, check_limit
from prover.formats.syntax.text import quoted

_DEPTH_CHANGE = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)


class ParseError(InputError):
    """Text that the grammar does not accept."""


def parse(parser: Lark, text: str, *, name_line: bool = False) -> Any:
    """What the parser's transformer makes of `text`."""
    interactive: Any = parser.parse_interactive(text)
    depth = 0
    try:
        for count, token in enumerate(interactive.iter_parse()):
            depth += _DEPTH_CHANGE.get(token, 0)
            if depth > MAX_NESTING or count > MAX_TERMS:
                check_limit(depth, MAX_NESTING, "the nesting of brackets")
                check_limit(count, MAX_TERMS, "the number of symbols")
        return interactive.feed_eof()
    except (UnexpectedCharacters, UnexpectedToken) as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            line = text.rstrip().count("\n") + 1
            cause = "a bracket is never closed" if depth > 0 else "ends too soon"
            cause += ": is it cut off?"
        else:
            rest = text[error.pos_in_stream or 0 :][:20].split("\n")[0]
            line, cause = error.line, f"did not expect {quoted(rest)}"
        raise ParseError(f"line {line}: {cause}" if name_line else cause) from None
