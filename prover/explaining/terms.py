"""What an explanation says before its proof: the map, its names, and the terms of the model."""

from collections.abc import Sequence
from typing import TypeVar

from prover.algebra import Form, LinearMap, Model, Ring
from prover.wording import counted

_Item = TypeVar("_Item")

_MOST_NAMES = 12

_MAPS = {
    "U": "U is the map from the entries of A to the left factors of the products.",
    "V": "V is the map from the entries of B to the right factors of the products.",
    "W": "W is the map with an input for each entry of C and a row for each product, which holds that "
    "product's coefficient in each entry.",
    "F": "F is the linear map.",
}

BLOCKED = "A set of targets is blocked if the first of them to be made must read an auxiliary."
LOOSE = "A set of forms is loose if gates without an auxiliary cannot tie it to the other forms."


def introduction(
    factor: str, linear_map: LinearMap, model: Model, inputs: Sequence[str], rows: Sequence[str]
) -> str:
    """What the map is, and what a form and a gate are."""
    sentences = [_MAPS[factor], f"It has {_named(inputs, 'input')} and {_named(rows, 'row')}."]
    if factor == "W":
        offset = model.offset(linear_map)
        difference = f"{counted(abs(offset), 'addition')} {'more' if offset > 0 else 'fewer'}"
        sentences.append(
            "A program runs W backwards, from the products to C, which takes "
            f"{difference if offset else 'as many additions'}."
        )
    sentences.append(
        f"A form is a linear combination of the inputs. A gate is one addition: it makes the {gate(model)} "
        "of two forms that are at hand."
    )
    if model.free:
        sentences.append("The basis is free: a circuit may take the forms of any basis as its inputs.")
    return " ".join(sentences)


def gate(model: Model) -> str:
    """What a gate makes of two forms."""
    return {Ring.Z: "sum or difference", Ring.GF2: "sum mod 2", Ring.Q: "weighted sum"}[model.ring]


def floor(linear_map: LinearMap, model: Model) -> str:
    """Why the floor holds. Its last figure is the floor."""
    alike = {Ring.Z: ", up to sign", Ring.GF2: "", Ring.Q: ", up to a factor"}[model.ring]
    if model.free:
        return (
            f"The rows hold {counted(len(linear_map.directions), 'target')}: that is, distinct non-zero "
            f"forms{alike}. The inputs can include no more targets than their rank, the dimension of their "
            f"span, which is {linear_map.rank:,}. Every other target needs a gate of its own: "
            f"{counted(model.floor(linear_map), 'gate')}."
        )
    if not linear_map.floor:
        return f"Every row is zero or an input{alike}, so no gate is needed."
    return (
        f"The rows hold {counted(linear_map.floor, 'target')}: that is, distinct non-zero forms{alike}, "
        "other than the inputs. Every target needs a gate of its own."
    )


def auxiliaries(number: int) -> str:
    """1 auxiliary, 2 auxiliaries."""
    return f"{number:,} {'auxiliary' if number == 1 else 'auxiliaries'}"


def joined(words: Sequence[str]) -> str:
    """a, b and c. A long list ends in a count."""
    if len(words) > _MOST_NAMES + 1:
        words = [*words[:_MOST_NAMES], f"{len(words) - _MOST_NAMES:,} others"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else "".join(words)


def shown(names: Sequence[_Item]) -> Sequence[_Item]:
    """Those of a list that `joined` spells out."""
    return names[:_MOST_NAMES] if len(names) > _MOST_NAMES + 1 else names


def formula(form: Form, inputs: Sequence[str]) -> str:
    """x1 - 2*x3. A long form ends in a count."""
    places = shown(range(len(form)))
    text = " ".join(
        f"{'-' if value < 0 else '+'} {'' if value in (1, -1) else f'{abs(value)}*'}{inputs[index]}"
        for index, value in (form[place] for place in places)
    )
    rest = f" + {len(form) - len(places):,} more terms" if len(places) < len(form) else ""
    return ("-" + text[2:] if text.startswith("-") else text[2:] or "0") + rest


def _named(names: Sequence[str], noun: str) -> str:
    if not names:
        return f"no {noun}s"
    listed = joined(names) if len(names) < 3 else f"{names[0]} to {names[-1]}"
    return f"{counted(len(names), noun)} ({listed})"
