"""Which names of a program are its inputs and its outputs, where it does not list them."""

import re
from collections.abc import Collection, Iterable
from itertools import pairwise

from prover.errors import InputError
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.readers.programs.names import (
    families,
    family,
    indices,
    natural_order,
    run_of,
    shown,
    stem,
)
from prover.formats.readers.programs.netlist import DECLARE, Netlist
from prover.formats.syntax import quoted

TEMPORARY = re.compile(r"(?i)(?:t|te?mp)(?:[\d_\[].*)?|te?mp.*|.*_te?mp[\d_]*+")
_OUTPUT = re.compile(r"(?i)(?:[yo]|out(?:put)?s?|dst|dest|res(?:ult)?s?)(?:[\d_\[].*)?|.*_out(?:[\d_\[].*)?")
_OUTPUT_NAMES = (_OUTPUT, re.compile(r"(?i)z[_\[]?\d.*"), re.compile(r"(?i)c[_\[]?\d.*"))


def _kin(name: str) -> str:
    """The family of an indexed name, and the first part of a word such as sum_lo."""
    return family(name) or name.partition("_")[0]


def inputs_of(netlist: Netlist, parameters: Collection[str] | None) -> list[str]:
    """The names that are read before they are assigned, unless one looks like a lost temporary."""
    early = netlist.read_early
    if parameters is not None:
        return [name for name in early if name.partition("[")[0] in parameters]
    unassigned = [name for name in early if name not in netlist.latest]
    inputs = list(early) if netlist.works_in_place else unassigned
    fresh = families(netlist.latest.keys() - inputs)
    kin = {_kin(names[0]) for names in fresh.values()}
    likely = [name for name in inputs if _kin(name) not in kin and not TEMPORARY.fullmatch(name)]
    likely = [name for name in likely if not _OUTPUT.fullmatch(name)] or likely
    indexed = families(name for name in likely if family(name))
    if sum(map(len, indexed.values())) > 1:
        # Beside a vector, a lone word or a lone u7 is what is left of a line that defined it.
        vectors = [names for names in indexed.values() if len(names) > 1 or max([0, *indices(names[0])]) <= 1]
        likely = [name for names in vectors for name in names]
    accepted = set(likely or inputs)
    _refuse_joined_names(netlist, unassigned)
    for name in inputs:
        later = fresh.get(family(name)) if name not in netlist.latest else None
        if name not in accepted or name.endswith("'") or (later and indices(name) > indices(later[0])):
            raise netlist.undefined(name)
    return inputs


def _refuse_joined_names(netlist: Netlist, unassigned: Iterable[str]) -> None:
    """in0in1 is what a lost sign leaves of in0 + in1."""
    names = netlist.names
    known = set(map(family, names)) - {""}
    for name in unassigned:
        for at in range(1, min(len(name), 40)):
            halves = name[:at], name[at:]
            if name[at].isalpha() and all(half in names or family(half) in known for half in halves):
                raise InputError(
                    f"line {netlist.read_early[name]}: {quoted(name)} is never defined, and may be "
                    f"{quoted(halves[0])} and {quoted(halves[1])} with no sign between them; {DECLARE}"
                )


def placed(inputs: Iterable[str], first: int) -> list[str | None]:
    """Each family in the order of its indices, from `first` on, with a place for each that it skips."""
    ports: list[str | None] = []
    spellings: dict[str, str] = {}
    for names in families(inputs).values():
        other = spellings.setdefault(stem(names[0]) if family(names[0]) else names[0].lower(), names[0])
        if other != names[0] and (family(other) or family(names[0])):
            raise InputError(
                f"{quoted(other)} and {quoted(names[0])} are never defined, and may be one vector"
            )
        check_limit(max([0, *indices(names[-1])]), MAX_DIMENSION - 2, f"the index of {quoted(names[-1])}")
        if (run := run_of(names)) and all(before < after for before, after in pairwise(run)):
            at = dict(zip(run, names, strict=True))
            ports += [at.get(index) for index in range(min(first, run[0]), run[-1] + 1)]
        else:
            ports += names
    return ports


def outputs_of(
    netlist: Netlist, inputs: Collection[str], parameters: Collection[str], guesses: list[str]
) -> list[str]:
    """Names such as y3 or out_3, the registers of a program in place, or the results that nothing reads."""
    dropped = set(netlist.unread)
    unread = {name for name, each in netlist.latest.items() if each in dropped}
    names = [name for name, each in netlist.latest.items() if each.reads or name in unread]
    # A family that is read to its last member holds temporaries, whatever its name.
    ends = set(map(_kin, unread))
    choices = [
        [name for name in names if "[" in name and name.partition("[")[0] in parameters],
        *([name for name in names if each.fullmatch(name) and _kin(name) in ends] for each in _OUTPUT_NAMES),
        [name for name in names if name in inputs],
    ]
    if named := next(filter(None, choices), None):
        return whole_vectors(named, set(named).difference(inputs))
    vectors = {family(name) for name in unread if family(name) and not TEMPORARY.fullmatch(name)}
    members = [name for name in names if family(name) in vectors]
    is_apart = any(family(name) not in vectors for name in (*names, *inputs))
    if is_apart and (read := {*members} - unread):
        are_outputs = len(vectors) == 1 and 2 * len(unread) >= len(members)
        line, taken = (
            min(netlist.latest[name].line for name in read),
            "outputs" if are_outputs else "temporary",
        )
        guesses.append(
            f"line {line}: {shown(read)} may be outputs or temporary, and would be taken as {taken}"
        )
        unread |= read if are_outputs else set()
    return sorted(unread, key=natural_order)


def whole_vectors(outputs: Collection[str], checked: Collection[str], first: int = 1) -> list[str]:
    """`outputs` in order. Those of `checked` must not skip an index, but for a regular stride."""
    for names in families(checked).values():
        run = run_of(names)
        steps = {after - before for before, after in pairwise(run)}
        if run and not (first and "[" in names[0] and len(run) > 2 and len(steps) == 1 and steps != {1}):
            present = set(run)
            missing = next(
                (index for index in range(min(first, run[0]), run[-1]) if index not in present), None
            )
            if missing is not None:
                name = f"{family(names[0])}{missing}{']' * names[0].endswith(']')}"
                raise InputError(f"the output {quoted(name)} is never defined: is a line missing?")
    return sorted(outputs, key=natural_order)
