"""What stands around a table may transpose, invert or scale it, and is never run."""

import re

from prover.formats.syntax import HEAD, line_at, quoted

_BY_COLUMNS = re.compile(r"(?i)col(?:umn)?[-_ ]?major|column_matrix|\bmat\d\(")
_OPERATIONS = (
    r"\b(?i:inv|inverse|transpose|adjoint)[(\[]|\} *+// *+[A-Z]\w++[ ;]*+$",
    r"[\])]\.(?:T|I|transpose|inverse)\b",
    r"(?:\]|= *+\w++)\.?'[ ;]*+$|(?:\]|matrix\}|\\right.) *+[*^/](?![/*)])",
    r"(?:= *+-|[\d}] *+\*?) *+\\begin\{.?matrix|= *+(?:-|[\d./]++ *+\*) *+\[",
    r"(?<=\];\n)\w++ *+= *+[A-Za-z].*",  # an assignment after the table
    r"\d,[-\d. ]++\] ++\[",  # Julia puts such lists side by side, as columns
    r"^\W*+y_?\d.*+\n\W*+x_?\d",  # outputs head the columns
    r"^- \d.*+\n- \d",  # bullets or signs
    r"^\w.*+\n-++\n[-+]*?\+",  # an underline, or a row of signs
)
_OPERATION = re.compile("|".join(_OPERATIONS), re.MULTILINE)


def changes_around(text: str, format: str) -> list[str]:
    """A doubt about the first such sign. The readers of source code see to its operations themselves."""
    for start in {0, max(0, len(text) - HEAD // 16)}:
        for pattern in (_BY_COLUMNS, _OPERATION)[: 1 if format in ("array", "python", "masks") else 2]:
            if found := pattern.search(text, start, start + HEAD // 16):
                place = f"line {line_at(text, found.start())} has {quoted(found[0].strip())}"
                return [f"{place}, so the map may not be the one that the numbers show"]
    return []
