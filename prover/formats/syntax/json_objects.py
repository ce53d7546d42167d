"""Find the objects of a JSON text that holds several, without parsing them."""

import re
from dataclasses import dataclass, field

from prover.formats.limits import MAX_NESTING, MAX_SCHEMES, check_limit

_TOKEN = re.compile(r"""["']((?:[^"'\\\n]|\\.|(?<=\w)'(?=\w))*+)["']?(\s*+:\s*+)?|[{}]""")


@dataclass
class _Object:
    start: int
    name: str
    keys: set[str] = field(default_factory=set)


def objects_with(text: str, letters: str) -> list[tuple[str, int, str]]:
    """(text, line, name) of each object that has two of these one-letter keys, if there are several."""
    key = re.compile(rf"""["']([{letters}{letters.upper()}])["']\s*+:""")
    if len(key.findall(text)) <= len(letters):
        return []
    spans: list[tuple[_Object, int]] = []
    opened: list[_Object] = []
    name, name_end = "", -1
    for token in _TOKEN.finditer(text):
        if token[0] == "{":
            opened.append(_Object(token.start(), name if name_end == token.start() else ""))
            check_limit(len(opened), MAX_NESTING, "the nesting of brackets")
        elif token[0] == "}":
            if not opened:
                return []
            if len((closed := opened.pop()).keys) > 1:
                spans.append((closed, token.end()))
                check_limit(len(spans), MAX_SCHEMES, "the number of schemes in one file")
        elif token[2]:
            name, name_end = token[1], token.end()
            if opened and key.match(token[0]):
                opened[-1].keys.add(name.lower())
    found, line, position = [], 1, 0
    for each, end in [] if opened else spans:
        if each.start < position:
            return []
        line += text.count("\n", position, each.start)
        found.append((text[each.start : end], line, each.name))
        line, position = line + text.count("\n", each.start, end), end
    return found if len(found) > 1 else []
