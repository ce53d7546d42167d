"""Ways to alter every part of a JSON document, one at a time."""

import json


def places(value, path=()):
    """The path of every part below `value`, containers too."""
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from places(child, (*path, key))


def at(document, path):
    for key in path:
        document = document[key]
    return document


REMOVED = object()


def replaced(document, path, value):
    """A copy that shares all but the containers on `path`."""
    copy = document.copy()
    if len(path) > 1:
        copy[path[0]] = replaced(document[path[0]], path[1:], value)
    elif value is REMOVED:
        del copy[path[0]]
    else:
        copy[path[0]] = value
    return copy


def other_value(value):
    """A different value of the same type."""
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return -value if abs(value) == 1 else value + 1
    if isinstance(value, str):
        return value[:-1] + ("0" if value[-1] != "0" else "1")
    if isinstance(value, list):
        return [*value, value[-1] if value else 0]
    return 0 if value is None else {**value, "note": 0}


def other_types(value):
    """Values of other types, among them all that Python holds equal to `value`."""
    alike = [float(value), int(value), bool(value), str(value)] if isinstance(value, int) else []
    return [other for other in [*alike, None, [], {}, "", 0] if type(other) is not type(value)]


def one_of_each_kind(document):
    """The paths that take the first entry of every list."""
    return [path for path in places(document) if not any(isinstance(key, int) and key for key in path)]


def with_each_member_repeated(document):
    """For each kind of member, the text of the document with that member written twice."""
    for path in one_of_each_kind(document):
        if isinstance(path[-1], str):
            value = json.dumps(at(document, path))
            text = json.dumps(replaced(document, path, "@"))
            yield path, text.replace('"@"', f'{value}, "{path[-1]}": {value}').encode()
